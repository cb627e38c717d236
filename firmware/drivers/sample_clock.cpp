#include "drivers/sample_clock.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

// As shares of the period. The MAX30102's clock is within 1.5%; the IMU's sheets give no figure.
constexpr float kLikelyRateError = 0.02F;
constexpr float kLargestRateError = 0.15F;
// The random walk of the period from one poll to the next, which follows a chip as it warms.
constexpr float kRateWander = 3e-6F;
// A poll that is this many periods from the prediction is a slip, and says nothing of the rate.
constexpr float kSlipPeriods = 3.0F;
// Keeps differences of time within 32 bits.
constexpr int64_t kLongestSpanUs = 1000000000;

float squared(float value) { return value * value; }

float span_us(int64_t from_us, int64_t to_us) {
  const int64_t span = std::max(-kLongestSpanUs, std::min(kLongestSpanUs, to_us - from_us));
  return static_cast<float>(static_cast<int32_t>(span));
}

}  // namespace

SampleClock::SampleClock(float nominal_rate_hz)
    : nominal_period_us_(1e6F / nominal_rate_hz),
      period_variance_(squared(kLikelyRateError * nominal_period_us_)) {}

void SampleClock::start(int64_t now_us) {
  time_us_ = now_us;
  fraction_us_ = 0.0F;
  forget_phase();
}

int32_t SampleClock::due(int64_t now_us) const {
  return std::max<int32_t>(0, static_cast<int32_t>(span_us(time_us_, now_us) / period_us()));
}

void SampleClock::skip(int32_t count) {
  move(count);
  forget_phase();
}

Stamps SampleClock::stamp(int count, int newer, int64_t now_us) {
  move(count + newer);
  observe(now_us);
  move(-newer);

  const float gaps = static_cast<float>(count - 1);
  const int64_t last_us = std::max(last_stamp_us_ + count, std::min(time_us_, now_us));
  const int64_t first_us =
      std::max(last_stamp_us_ + 1, last_us - static_cast<int32_t>(gaps * period_us()));
  last_stamp_us_ = last_us;
  return {first_us, count > 1 ? span_us(first_us, last_us) / gaps : period_us()};
}

void SampleClock::move(int32_t samples) {
  const float n = static_cast<float>(samples);
  shift(n * period_us());
  time_variance_ += n * (2.0F * covariance_ + n * period_variance_);
  covariance_ += n * period_variance_;
}

void SampleClock::shift(float by_us) {
  fraction_us_ += by_us;
  const int32_t whole_us = static_cast<int32_t>(fraction_us_);
  time_us_ += whole_us;
  fraction_us_ -= static_cast<float>(whole_us);
}

void SampleClock::observe(int64_t now_us) {
  const float error_us = span_us(time_us_, now_us) - fraction_us_ - 0.5F * period_us();
  if (std::fabs(error_us) > kSlipPeriods * period_us()) {
    shift(error_us);
    forget_phase();
    return;
  }
  period_variance_ += squared(kRateWander * nominal_period_us_);
  const float poll_variance = squared(nominal_period_us_) / 12.0F;  // uniform over one period
  const float time_gain = time_variance_ / (time_variance_ + poll_variance);
  const float period_gain = covariance_ / (time_variance_ + poll_variance);
  const float limit_us = kLargestRateError * nominal_period_us_;
  shift(time_gain * error_us);
  period_error_us_ = clamp(period_error_us_ + period_gain * error_us, -limit_us, limit_us);
  period_variance_ -= period_gain * covariance_;
  covariance_ *= 1.0F - time_gain;
  time_variance_ *= 1.0F - time_gain;
}

void SampleClock::forget_phase() {
  time_variance_ = squared(nominal_period_us_);
  covariance_ = 0.0F;
}

}  // namespace steadybeat
