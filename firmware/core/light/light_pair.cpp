#include "core/light/light_pair.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace {

// 0.5 to 6 Hz, which keeps the second harmonic that marks a pulse.
static_assert(kGridRateHz == 25, "the filter is designed for this rate");
constexpr float kHighGain = 0.91496914F, kHighA1 = -1.82269493F, kHighA2 = 0.83718165F;
constexpr float kLowGain = 0.27472685F, kLowA1 = -0.07362385F, kLowA2 = 0.17253125F;

// The pulse and motion move both lights, and by far less than a change of one LED's current does.
// A step is a difference between their slopes of this many times the usual one, plus this floor.
constexpr float kStepFactor = 8.0F;
constexpr float kSmallestStep = 0.002F;
constexpr float kUsualRate = 1.0F / kGridRateHz;
// Nothing under the skin moves a light by this much in one grid step.
constexpr float kSteepestSlope = 0.05F;
// More in a second than two steps make, and the channel is noise in the dark.
constexpr int kMostSteepSlopes = 6;

// Writes the slopes of the channel's logarithm, or zeros if it has no level or does not move.
bool read_slopes(const SignalHistory& history, int channel, int count, float* slopes) {
  float levels[LightSwings::kCapacity + 1];
  history.read_ppg(channel, count + 1, levels);
  bool moves = false;
  int steep = 0;
  int i = 0;
  for (; i < count && levels[i] > 0.0F && levels[i + 1] > 0.0F; ++i) {
    slopes[i] = 2.0F * (levels[i + 1] - levels[i]) / (levels[i + 1] + levels[i]);
    moves |= slopes[i] != 0.0F;
    steep += std::fabs(slopes[i]) > kSteepestSlope ? 1 : 0;
  }
  if (i == count && steep <= kMostSteepSlopes) return moves;
  std::fill_n(slopes, count, 0.0F);
  return false;
}

}  // namespace

LightPair::LightPair(const PpgLayout& layout)
    : infrared_channel_(layout.channel_of(Light::kInfrared)),
      red_channel_(layout.channel_of(Light::kRed)) {}

void LightPair::step(const SignalHistory& history, LightSwings* out) {
  out->count = std::min<int32_t>(history.end() - end_, int32_t{LightSwings::kCapacity});
  end_ = history.end();
  out->has_infrared = read_slopes(history, infrared_channel_, out->count, out->infrared);
  out->has_red = read_slopes(history, red_channel_, out->count, out->red);
  if (out->has_infrared && out->has_red) remove_steps(out);
  infrared_.apply(out->infrared, out->count);
  red_.apply(out->red, out->count);
}

// Through a step, the light that jumps takes the other's slope. The grid's filter spreads a step
// over three samples, so its neighbours count as part of it.
void LightPair::remove_steps(LightSwings* slopes) {
  const auto difference = [slopes](int i) {
    return std::fabs(slopes->infrared[i] - slopes->red[i]);
  };
  for (int i = 0; i < slopes->count; ++i) {
    const float limit = kStepFactor * usual_difference_ + kSmallestStep;
    const float now = difference(i);
    usual_difference_ += kUsualRate * (std::min(now, limit) - usual_difference_);
    float& infrared = slopes->infrared[i];
    float& red = slopes->red[i];
    const bool was_in_step = in_step_;
    in_step_ = now > limit || std::fabs(infrared) > kSteepestSlope;
    if (in_step_ || was_in_step || (i + 1 < slopes->count && difference(i + 1) > limit)) {
      const float gentler = std::fabs(infrared) < std::fabs(red) ? infrared : red;
      infrared = red = std::fabs(gentler) > kSteepestSlope ? 0.0F : gentler;
    }
  }
}

void LightPair::BandPass::apply(float* slopes, int count) {
  float h0 = high[0], h1 = high[1], l0 = low[0], l1 = low[1];
  for (int i = 0; i < count; ++i) {
    // Taking slopes was the first of the high-pass filter's two zeros.
    const float in = kHighGain * kLowGain * slopes[i];
    const float fast = in + h0;
    h0 = h1 - in - kHighA1 * fast;
    h1 = -kHighA2 * fast;
    const float out = fast + l0;
    l0 = l1 + 2.0F * fast - kLowA1 * out;
    l1 = fast - kLowA2 * out;
    slopes[i] = out;
  }
  if (std::fabs(h0) + std::fabs(h1) < kNegligibleSwing) h0 = h1 = l0 = l1 = 0.0F;
  high[0] = h0;
  high[1] = h1;
  low[0] = l0;
  low[1] = l1;
}

}  // namespace steadybeat
