// Reads a pulse at rest from its beats. docs/beats.md gives the method and its measured error.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"
#include "core/heart/beats/beat_timer.h"
#include "core/heart/beats/rest_monitor.h"
#include "core/heart/beats/rhythm_monitor.h"
#include "core/heart/beats/stop_monitor.h"
#include "core/reading.h"

namespace steadybeat {

struct BeatCount {
  // Over the last 8 s, from the beats alone. Zero if they cannot be counted. While the rhythm is
  // irregular there is always a rate: through an artefact the last one stands, in doubt.
  RateEstimate rate;
  // The mean rate of any chain of even beats, even one that only the hint could find. Or zero.
  float chain_bpm = 0.0F;
  Rhythm rhythm = Rhythm::kUnknown;
  Beats beats;
  // A pulse whose beats were clean has had none for about 2 s. Lasts for up to 8 s.
  bool pulse_stopped = false;
  bool counted = false;  // in this second: the rate is not one that stands from before
  // Motion cut the window short, and what is left of it can look like a few uneven beats.
  bool after_motion = false;

  // Whether a spectrum could add nothing to this rate.
  bool is_enough() const;
  // Whether this rate should be shown in place of one from a spectrum.
  bool overrules(const RateEstimate& tracked) const;
};

class BeatCounter {
 public:
  // Call once a second. `channel` is a raw one, and `motion_g` is this second's motion_level_g().
  // `ok_bpm` is the last reading's rate if that was ok, and otherwise zero. It helps to find beats
  // that are too noisy to count, and without it no intervals are given.
  const BeatCount& step(const SignalHistory& history, int channel, int usable_seconds,
                        float motion_g, float ok_bpm);

  // Call instead of step() in a second with no usable signal. Forgets all but the rhythm.
  void interrupt();
  // Call when the skin is gone, since the next may be another person's.
  void forget_rhythm() { rhythm_ = {}; }

  // The grid index of the beat that ended the latest interval given.
  int32_t last_timed_beat() const { return timer_.last_beat(); }
  STEADYBEAT_ON_HOST(const TimedBeat* timed_beats() const { return timer_.timed_beats(); })

 private:
  struct Window {
    const SignalHistory& history;
    int channel;
    int samples;
    bool timed;  // whether intervals may be given
  };

  bool count(const Window& window, bool turned_over);
  void follow_hint(const Window& window, float bpm);
  float uprightness_with(const PulseSlope& slope) const;
  void note_beats(const PulseSlope& slope, const BeatTrain& train, bool counted);

  BeatCount result_;
  bool result_is_empty_ = true;
  RestMonitor rest_;
  RhythmMonitor rhythm_;
  StopMonitor stop_;
  BeatTimer timer_;
  int channel_ = 0;
  float uprightness_ = 0.0F;  // gathered from the windows that held a pulse
  int32_t last_beat_ = 0;     // on the grid
  float last_bpm_ = 0.0F;
};

}  // namespace steadybeat
