// Beat-to-beat intervals at rest. docs/beats.md gives the method and its measured error.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"
#include "core/heart/beats/beat_shape.h"
#include "core/heart/beats/beat_variability.h"
#include "core/reading.h"

namespace steadybeat {

class BeatTimer {
 public:
  // Call once a second. `expected_bpm` is the present reading, and `at_rest` says that the last
  // second was still and its signal good; otherwise no work is done and everything is withheld.
  // Each interval is given at most once, and only if it lies wholly in seconds at rest.
  Beats step(const SignalHistory& history, int channel, bool at_rest, float expected_bpm);

  // The mean rate over the last 8 s, if an unbroken chain of beats covers most of them and reaches
  // the present. Otherwise zero. The chain may begin before the rest did.
  float mean_bpm() const { return mean_bpm_; }

  // The grid index of the beat that ended the latest interval given.
  int32_t last_given_beat() const { return last_given_beat_; }

  // Forgets the pulse and its variability, as for a new wearer.
  void reset();

 private:
  static constexpr int kChainCapacity = 32;  // over 8 s at kHighestBpm

  void follow_pulse(const SignalHistory& history, int channel, float period, Beats* beats);
  void judge_beat(const PulseSlope& slope, int32_t beat, const BeatExtent& extent, Beats& beats);
  void weigh_polarity(float rise, float fall);
  void give(int32_t beat, float interval_ms, Beats& beats);
  void break_chain() { chain_length_ = 0; }
  float chain_interval(int age) const { return chain_[(chain_next_ - 1 - age) % kChainCapacity]; }
  float chain_bpm(int32_t now) const;

  // Positions are indices on the time grid, and intervals are in grid steps.
  int32_t beat_ = PulseSlope::kNoPeak;  // the latest, from which the next is sought
  float polarity_ = 1.0F;
  float steepness_lead_ = 0.0F;  // of the rises over the falls, at this polarity

  float chain_[kChainCapacity] = {};
  uint32_t chain_next_ = 0;
  int chain_length_ = 0;
  int32_t chain_start_ = 0;
  float mean_bpm_ = 0.0F;

  bool resting_ = false;
  int32_t give_from_ = 0;
  int32_t last_given_beat_ = PulseSlope::kNoPeak;
  float last_given_ms_ = 0.0F;
  BeatVariability variability_;
};

}  // namespace steadybeat
