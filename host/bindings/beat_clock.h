// The time of each beat that ends one of a replay's intervals.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/dsp/grid_stream.h"
#include "core/heart/beats/beat_timer.h"

namespace steadybeat {

// An interval is finer than the two upstrokes that it joins, so a beat that follows another comes
// one interval after it. But a long sum of intervals drifts, and is nudged back to the upstrokes.
class BeatClock {
 public:
  // Call for each reading, with the pipeline's timed_beats().
  void add(const Beats& beats, const TimedBeat* timed) {
    for (int i = 0; i < beats.count; ++i) {
      const double step = timed[i].step + double{timed[i].fraction};
      const double upstroke_s = (step * kGridStepUs + kGridOffsetUs) / 1e6;
      const bool follows = timed[i].follows && !times_s_.empty();
      times_s_.push_back(follows ? nudged(times_s_.back() + beats.interval_ms[i] / 1e3, upstroke_s)
                                 : upstroke_s);
    }
  }

  const std::vector<double>& times_s() const { return times_s_; }

 private:
  static double nudged(double summed_s, double upstroke_s) {
    constexpr double kHarmlessDriftS = 0.005;  // an upstroke's own time is no surer
    constexpr double kLargestNudgeS = 0.001;   // what a written interval is rounded to
    constexpr double kLargestDriftS = kGridStepUs / 1e6;
    const double drift_s = std::fabs(upstroke_s - summed_s);
    const double nudge_s = std::max(std::clamp(drift_s - kHarmlessDriftS, 0.0, kLargestNudgeS),
                                    drift_s - kLargestDriftS);
    return summed_s + std::copysign(nudge_s, upstroke_s - summed_s);
  }

  std::vector<double> times_s_;
};

}  // namespace steadybeat
