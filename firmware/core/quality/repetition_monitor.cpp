#include "core/quality/repetition_monitor.h"

#include <algorithm>
#include <cmath>

#include "core/reading.h"

namespace steadybeat {
namespace {

constexpr int kSpan = 2 * kGridRateHz;  // holds a beat at the lowest rate
constexpr int kLongestLag = 56;
// Breathing moves a beat by about this share of its length.
constexpr float kBeatSpread = 0.08F;

constexpr float kCleanLikeness = 0.7F;
constexpr float kNoiseLikeness = 0.45F;
constexpr float kUsualRate = 0.2F;
constexpr int kSecondsToStop = 2;
constexpr int kLongestStop = 8;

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

bool RepetitionMonitor::pulse_stopped(const SignalHistory& history, int channel, float bpm) {
  const float now = beat_likeness(history, channel, bpm);
  const bool stopped = unlike_seconds_ >= kSecondsToStop;
  // Noise is now and then alike by chance, so only a clean pulse ends a stop early.
  const bool unlike = now < (stopped ? kCleanLikeness : kNoiseLikeness);
  if (unlike && usual_likeness_ > kCleanLikeness) {
    if (++unlike_seconds_ > kLongestStop) *this = {};
  } else {
    unlike_seconds_ = 0;
    usual_likeness_ += kUsualRate * (now - usual_likeness_);
  }
  return unlike_seconds_ >= kSecondsToStop;
}

}  // namespace steadybeat
