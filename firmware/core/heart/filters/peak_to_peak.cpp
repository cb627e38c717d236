#include "core/heart/filters/peak_to_peak.h"

#include <cmath>

#include "core/dsp/grid_stream.h"

namespace steadybeat {
namespace {

// The top of the parabola through a peak and its neighbours.
float peak_position(const float* samples, int peak) {
  const float rise = samples[peak] - samples[peak - 1];
  const float fall = samples[peak] - samples[peak + 1];
  return static_cast<float>(peak) + 0.5F * (rise - fall) / (rise + fall);
}

}  // namespace

// A peak has the prominence exactly when the signal has risen that far to it and then falls that
// far from it, so one pass that follows the turning points finds them all.
PeakRate peak_to_peak(const float* samples, int length, float prominence) {
  int peaks = 0;
  float first = 0.0F;
  float last = 0.0F;
  float squares = 0.0F;
  bool rising = false;
  int extreme = 0;
  for (int i = 1; i < length; ++i) {
    const float retreat = rising ? samples[extreme] - samples[i] : samples[i] - samples[extreme];
    if (retreat < 0.0F) {
      extreme = i;
    } else if (retreat >= prominence) {
      if (rising) {
        const float position = peak_position(samples, extreme);
        if (peaks++ == 0) first = last = position;
        squares += (position - last) * (position - last);
        last = position;
      }
      rising = !rising;
      extreme = i;
    }
  }
  PeakRate rate;
  if (peaks < 2) return rate;
  rate.intervals = peaks - 1;
  const float mean = (last - first) / static_cast<float>(rate.intervals);
  const float variance = squares / static_cast<float>(rate.intervals) - mean * mean;
  rate.bpm = 60.0F * kGridRateHz / mean;
  rate.irregularity = variance > 0.0F ? std::sqrt(variance) / mean : 0.0F;
  return rate;
}

}  // namespace steadybeat
