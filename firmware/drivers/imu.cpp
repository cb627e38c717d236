#include "drivers/imu.h"

#include <algorithm>

namespace steadybeat {
namespace {

// The first samples after a change of mode are not to be trusted.
constexpr int32_t kAccelerometerSettlingUs = 20000;
constexpr int32_t kGyroscopeSettlingUs = 100000;

}  // namespace

void Imu::poll(Clock& clock, MotionNeeds needs, MotionBatch& out) {
  out.count = 0;
  out.has_mag = false;
  bus_.begin_poll(clock);
  if (health_.state != SensorState::kStarting && health_.state != SensorState::kRunning) {
    needs_ = needs;
    if (clock.now_us() >= next_start_us_) restart(clock);
    return;
  }

  drain(clock, out);
  if (out.count > 0) accept(out);
  out.has_gyro = needs_.gyroscope;
  out.has_mag = needs_.magnetometer && read_magnetometer(out.mag_ut);
  out.mag_time_us = clock.now_us();

  if (out.mag_time_us - last_heard_us_ > kSensorSilenceUs) {
    ++health_.outages;
    in_outage_ = in_outage_ || health_.state == SensorState::kRunning;
    restart(clock);
  } else if (needs.gyroscope != needs_.gyroscope || needs.magnetometer != needs_.magnetometer) {
    needs_ = needs;
    restart(clock);
  }
}

void Imu::restart(Clock& clock) {
  const Setup setup = start(clock, needs_);
  const int64_t now_us = clock.now_us();
  sample_clock_.start(now_us);
  read_lost_samples_ = false;
  last_heard_us_ = now_us;
  next_start_us_ = now_us + kSensorRetryUs;
  steady_from_us_ = now_us + (needs_.gyroscope ? kGyroscopeSettlingUs : kAccelerometerSettlingUs);
  health_.state = setup == Setup::kDone        ? SensorState::kStarting
                  : setup == Setup::kWrongChip ? SensorState::kWrongChip
                                               : SensorState::kMissing;
}

void Imu::drain(Clock& clock, MotionBatch& out) {
  FifoLevel level;
  if (!read_level(needs_.gyroscope, level)) return;
  const int64_t now_us = clock.now_us();
  if (level.frames > 0 || level.lost_older) last_heard_us_ = now_us;

  // Neither chip counts what it drops, so the time that has passed must tell.
  if (level.lost_older || read_lost_samples_) {
    const int32_t lost = std::max<int32_t>(0, sample_clock_.due(now_us) - level.frames);
    sample_clock_.skip(lost);
    health_.lost_samples += lost;
  }
  const int wanted = std::min(level.frames, kMotionBatchSize);
  out.count = wanted > 0 ? read_frames(needs_.gyroscope, wanted, out.frames) : 0;
  read_lost_samples_ = out.count < wanted;
  if (out.count == 0) return;
  out.stamps = sample_clock_.stamp(out.count, level.frames - out.count, now_us);
  health_.samples += out.count;
  health_.rate_hz = sample_clock_.rate_hz();
}

void Imu::accept(MotionBatch& out) {
  if (out.stamps.first_us < steady_from_us_) {
    out.count = 0;
    return;
  }
  if (in_outage_) {
    const auto period_us = static_cast<int32_t>(1e6F / sample_clock_.rate_hz());
    const int64_t missed = (out.stamps.first_us - last_output_us_) / period_us - 1;
    health_.lost_samples += static_cast<uint32_t>(std::max<int64_t>(0, missed));
  }
  in_outage_ = false;
  last_output_us_ = out.stamps.at(out.count - 1);
  health_.state = SensorState::kRunning;
}

}  // namespace steadybeat
