#include "core/light/beat_likeness.h"

#include <algorithm>
#include <cmath>

#include "core/reading.h"

namespace steadybeat {
namespace {

constexpr int kSpan = 2 * kGridRateHz;  // holds a beat at the lowest rate
constexpr int kLongestLag = 56;
// Breathing moves a beat by about this share of its length.
constexpr float kBeatSpread = 0.08F;

}  // namespace

float beat_likeness(const SignalHistory& history, int channel, float bpm) {
  const float period = 60.0F * kGridRateHz / std::max(bpm, kLowestBpm);
  const int spread = std::max(1, static_cast<int>(std::lround(kBeatSpread * period)));
  const int middle = static_cast<int>(std::lround(period));
  const int longest = std::min(middle + spread, kLongestLag);

  float slopes[kSpan + kLongestLag + 2];
  history.read_ppg(channel, kSpan + longest + 2, slopes);
  for (int i = 0; i < kSpan + longest; ++i) slopes[i] = slopes[i + 2] - slopes[i];

  const float* newest = slopes + longest;
  const auto dot = [](const float* a, const float* b) {
    float sum = 0.0F;
    for (int i = 0; i < kSpan; i += 2) sum += a[i] * b[i];
    return sum;
  };
  float best = 0.0F;
  for (int lag = middle - spread; lag <= longest; ++lag) {
    best = std::max(best, dot(newest, newest - lag));
  }
  const float power = dot(newest, newest) + dot(newest - middle, newest - middle);
  return power > 0.0F ? 2.0F * best / power : 0.0F;
}

}  // namespace steadybeat
