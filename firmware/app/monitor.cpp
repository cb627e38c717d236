#include "app/monitor.h"

#include <cmath>
#include <new>

#include "app/placement.h"
#include "app/sample_packer.h"

namespace steadybeat {
namespace {

constexpr int64_t kSecondUs = 1000000;
// From the first poll of the sensors until the core has samples to show.
constexpr int32_t kStartingUs = 1000000;
// An IMU that keeps taking its settings, and gives nothing, is as good as missing.
constexpr int32_t kLongestMotionSilenceUs = 1000000;

bool has_failed(const SensorHealth& health) {
  return health.state == SensorState::kMissing || health.state == SensorState::kWrongChip;
}

void withhold(Reading& reading, Status status) {
  reading.status = status;
  reading.rhythm = Rhythm::kUnknown;
  reading.doubt = Doubt::kNone;
  reading.bpm = reading.confidence = 0.0F;
  reading.beats = {};
  reading.oxygen = {};
}

}  // namespace

Monitor::Monitor(const Board& board, Clock& clock, const Image& image)
    : clock_(clock),
      imu_(board.imu),
      image_(image),
      settings_(image.defaults),
      pulse_(board.pulse_bus, clock),
      classifier_(*image.activity_input, *image.activity_network),
      pipeline_(pipeline_config()) {}

PipelineConfig Monitor::pipeline_config() {
  return {image_.policies[static_cast<int>(settings_.policy)],
          &classifier_,
          image_.filters[static_cast<int>(settings_.placement)],
          image_.tracker,
          settings_.method,
          kInfraredAndRed};
}

void Monitor::configure(const Settings& settings) {
  settings_changed_ = settings_changed_ || !measure_alike(settings, settings_);
  settings_ = settings;
  pulse_.configure(spec_of(settings.placement).starting_current, settings.swap_red_infrared);
  if (settings_changed_ && seconds_ == 0) restart_pipeline();
}

// In place, because a second pipeline would not fit the stack's budget.
void Monitor::restart_pipeline() {
  pipeline_.~Pipeline();
  new (&pipeline_) Pipeline(pipeline_config());
  origin_us_ = seconds_ * kSecondUs;
  settings_changed_ = has_had_light_ = false;
}

void Monitor::poll(uint8_t raw_bits) {
  const bool all_axes = classifier_.needs_gyro_and_mag();
  // The IMU goes first: setting one up can take longer than the MAX30102's FIFO lasts.
  imu_.poll(
      clock_,
      {all_axes || (raw_bits & kRawGyroscope) != 0, all_axes || (raw_bits & kRawMagnetometer) != 0},
      motion_);
  to_body_frame();
  polled_us_ = clock_.now_us();
  pulse_.want_red(pipeline_.wants_red() || spec_of(settings_.placement).reads_oxygen ||
                  (raw_bits & kRawRed) != 0);
  pulse_.poll(ppg_);
  recording_ = raw_bits != 0;

  if (first_poll_us_ < 0) first_poll_us_ = last_motion_us_ = polled_us_;
  if (motion_.count > 0) last_motion_us_ = polled_us_;
  if (pulse_.health().state == SensorState::kOffSkin) pipeline_.report_no_contact();
  ppg_fed_ = motion_fed_ = 0;
  mag_fed_ = !(all_axes && motion_.has_mag);
}

void Monitor::to_body_frame() {
  const float* signs = spec_of(settings_.placement).axis_signs;
  for (int axis = 0; axis < kAxes; ++axis) {
    for (int i = 0; i < motion_.count; ++i) {
      motion_.frames[i].acc_g[axis] *= signs[axis];
      if (motion_.has_gyro) motion_.frames[i].gyro_dps[axis] *= signs[axis];
    }
    if (motion_.has_mag) motion_.mag_ut[axis] *= signs[axis];
  }
}

bool Monitor::next_reading(Reading& reading) {
  const int64_t due_us = origin_us_ + pipeline_.next_reading_us();
  const bool samples_wait = feed_until(due_us);
  if (!samples_wait && polled_us_ < due_us) return false;
  reading = pipeline_.step();
  reading.time_s = ++seconds_;
  // Without its accelerometer the core can take a runner's stride for the pulse, and would still
  // follow it when the sensor is back.
  const bool motion_lost =
      has_failed(imu_.health()) || due_us - last_motion_us_ > kLongestMotionSilenceUs;
  if (motion_lost || has_failed(pulse_.health())) {
    withhold(reading, Status::kSensorFault);
  } else if (reading.status == Status::kSensorFault && due_us < first_poll_us_ + kStartingUs) {
    reading.status = Status::kWarmingUp;
  }
  reading.ambient_overflow = pulse_.has_ambient_overflow(polled_us_);
  if (reading.ambient_overflow && reading.doubt == Doubt::kWeakSignal) {
    reading.doubt = Doubt::kStrayLight;
  }
  rest_sensor(reading);
  // What the sensor sees next has another level, and may be another skin.
  const bool fell_asleep = has_had_light_ && pulse_.mode() == PulseMode::kAsleep;
  if (settings_changed_ || motion_lost || fell_asleep) restart_pipeline();
  if (pulse_.health().state == SensorState::kOffSkin) pipeline_.report_no_contact();
  return true;
}

void Monitor::rest_sensor(Reading& reading) {
  const PulseMode was = pulse_.mode();
  const Surroundings around = {pipeline_.motion_g(), pulse_.take_level_change(),
                               pulse_.looks_uncovered(), recording_};
  pulse_.set_mode(sleep_rule_.step(was, reading, around));
  // A try is no news until it has found something.
  const bool tried_in_vain = was == PulseMode::kTrying && pulse_.mode() != PulseMode::kAwake;
  if (tried_in_vain && reading.status != Status::kSensorFault) {
    withhold(reading, Status::kNoContact);
  }
}

// Returns whether later samples are left.
bool Monitor::feed_until(int64_t due_us) {
  for (; ppg_fed_ < ppg_.count && ppg_.samples[ppg_fed_].time_us <= due_us; ++ppg_fed_) {
    const PpgSample& sample = ppg_.samples[ppg_fed_];
    const float lights[] = {sample.infrared, sample.red > 0.0F ? sample.red : NAN};
    pipeline_.push_ppg(sample.time_us - origin_us_, lights);
    has_had_light_ = true;
  }
  const bool with_gyro = motion_.has_gyro && classifier_.needs_gyro_and_mag();
  for (; motion_fed_ < motion_.count; ++motion_fed_) {
    const int64_t time_us = motion_.stamps.at(motion_fed_);
    if (time_us > due_us) break;
    const MotionFrame& frame = motion_.frames[motion_fed_];
    pipeline_.push_motion(MotionSensor::kAccelerometer, time_us - origin_us_, frame.acc_g);
    if (with_gyro) {
      pipeline_.push_motion(MotionSensor::kGyroscope, time_us - origin_us_, frame.gyro_dps);
    }
  }
  if (!mag_fed_ && motion_.mag_time_us <= due_us) {
    pipeline_.push_motion(MotionSensor::kMagnetometer, motion_.mag_time_us - origin_us_,
                          motion_.mag_ut);
    mag_fed_ = true;
  }
  return ppg_fed_ < ppg_.count || motion_fed_ < motion_.count || !mag_fed_;
}

}  // namespace steadybeat
