// Beat-to-beat intervals, each given once, and their variability.
#pragma once

#include <cstdint>

#include "core/heart/beats/beat_train.h"
#include "core/heart/beats/beat_variability.h"
#include "core/on_host.h"
#include "core/reading.h"

namespace steadybeat {

// The beat that ends an interval.
struct TimedBeat {
  int32_t step;    // the grid index nearest to the steepest point of its upstroke
  float fraction;  // from there to that point, in grid steps
  bool follows;    // the interval began at the beat that ended the one before
};

// Positions are indices on the time grid.
class BeatTimer {
 public:
  // Adds the intervals that have come into view.
  void time(const PulseSlope& slope, const BeatTrain& train, Beats* beats);

  // No interval that begins before `position` will be given.
  void skip_to(int32_t position) { give_from_ = position; }

  // Sets RMSSD and SDNN, if the last minute holds enough intervals and the latest is recent.
  void summarise(int32_t now, Beats* beats) const;
  void forget_variability() { variability_ = {}; }

  // The beat that ended the latest interval given.
  int32_t last_beat() const { return last_beat_; }
  // One for each of the latest intervals that time() added.
  STEADYBEAT_ON_HOST(const TimedBeat* timed_beats() const { return timed_; })

 private:
  // Takes an interval's change from the one before, as a share of that.
  bool is_usual_change(float share);

  float usual_change_ = 0.0F;
  int changes_ = 0;
  int32_t give_from_ = 0;
  int32_t last_beat_ = 0;
  float last_ms_ = 0.0F;  // zero unless the variability took it
  BeatVariability variability_;
  STEADYBEAT_ON_HOST(TimedBeat timed_[kMaxBeatsPerReading] = {};)
};

}  // namespace steadybeat
