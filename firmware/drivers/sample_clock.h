// Gives times to samples that wait in a FIFO, and learns the chip's true rate on the way.
#pragma once

#include <cstdint>

namespace steadybeat {

// The times of consecutive samples.
struct Stamps {
  int64_t first_us = 0;
  float period_us = 0.0F;

  int64_t at(int index) const {
    return first_us + static_cast<int32_t>(static_cast<float>(index) * period_us);
  }
};

// A poll of the FIFO shows only that its newest sample was made within the last period. A Kalman
// filter over that sample's time and the period averages the polls to a fraction of a millisecond.
class SampleClock {
 public:
  explicit SampleClock(float nominal_rate_hz);

  // The FIFO is empty at `now_us`. The rate that was learned is kept.
  void start(int64_t now_us);

  // How many samples the chip should have made since the last one that was stamped or skipped.
  int32_t due(int64_t now_us) const;

  // Passes over lost samples whose number may be wrong by one or two.
  void skip(int32_t count);

  // Stamps the next `count` samples, at least one, given that the chip had made `newer` more by
  // `now_us`. Times rise from call to call and do not pass `now_us`.
  Stamps stamp(int count, int newer, int64_t now_us);

  float rate_hz() const { return 1e6F / period_us(); }

 private:
  float period_us() const { return nominal_period_us_ + period_error_us_; }
  void move(int32_t samples);
  void shift(float by_us);
  void observe(int64_t now_us);
  void forget_phase();

  float nominal_period_us_;
  float period_error_us_ = 0.0F;  // kept apart, so that small corrections are not rounded away
  int64_t time_us_ = 0;           // of the last sample
  float fraction_us_ = 0.0F;
  float time_variance_ = 0.0F;
  float covariance_ = 0.0F;
  float period_variance_;
  int64_t last_stamp_us_ = 0;
};

}  // namespace steadybeat
