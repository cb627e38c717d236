#include "drivers/pulse_sensor.h"

#include <algorithm>

#include "core/dsp/grid_stream.h"
#include "drivers/led_current.h"

namespace steadybeat {
namespace {

constexpr int32_t kPeriodUs = 1000000 / kPpgRateHz;
// The data sheet does not say so, but a real chip's first samples climb to their level by an eighth
// of full scale each. One more may be under way when the current is set.
constexpr int32_t kSettlingUs = 9 * kPeriodUs;

// Counts for each step of LED current. Skin is expected to return thousands, and open air tens.
constexpr uint32_t kSkinFoundCounts = 400;
constexpr uint32_t kSkinLostCounts = 250;
// A shorter darkness is a jolt, which the core bridges.
constexpr int kDarkSamplesToLeave = kPpgRateHz / 4;
constexpr int32_t kProbeIntervalUs = 500000;

}  // namespace

// Matching the levels on both sides needs no faith in the LED being linear. An error of 1% there
// would leave a step larger than the pulse.
float PulseSensor::Splice::apply(uint32_t counts) {
  const float value = static_cast<float>(counts);
  if (pending && last > 0.0F && counts > 0) gain = last / value;
  pending = false;
  last = gain * value;
  return last;
}

void PulseSensor::configure(uint8_t starting_current, bool swapped) {
  if (starting_current == starting_current_ && swapped == swapped_) return;
  starting_current_ = starting_current;
  current_ = starting_current;
  red_.forget_skin();
  swapped_ = swapped;
  awake_ = false;
  next_start_us_ = 0;
}

void PulseSensor::poll(PpgBatch& out) {
  out.count = 0;
  if (!awake_) {
    if (clock_.now_us() >= next_start_us_) start();
    return;
  }
  LightCounts light;
  const bool powered = chip_.drain(light);
  const int64_t now_us = clock_.now_us();
  if (light.count == 0) {
    if (!powered || now_us - last_heard_us_ > kSensorSilenceUs) lose_chip();
    return;
  }
  last_heard_us_ = now_us;

  level_ = light.infrared[light.count - 1];
  // A probe need not wait to see darkness: skin passes for skin from the climb's first step.
  if (health_.state == SensorState::kOffSkin && !sees_skin()) return leave_skin();

  int first = 0;
  while (first < light.count && light.stamps.at(first) < steady_from_us_) ++first;
  if (first == light.count) return;
  if (health_.state != SensorState::kRunning) look_for_skin(light.stamps.at(first));
  if (health_.state == SensorState::kRunning) measure(light, first, out);
}

void PulseSensor::start() {
  red_.interrupt();
  const Setup setup = chip_.start(currents(), swapped_);
  const int64_t now_us = clock_.now_us();
  awake_ = setup == Setup::kDone;
  last_heard_us_ = now_us;
  next_start_us_ = now_us + kSensorRetryUs;
  steady_from_us_ = now_us + kSettlingUs;
  if (!awake_) {
    health_.state = setup == Setup::kWrongChip ? SensorState::kWrongChip : SensorState::kMissing;
  } else if (health_.state != SensorState::kOffSkin) {
    health_.state = SensorState::kStarting;
  }
}

void PulseSensor::lose_chip() {
  ++health_.outages;
  in_outage_ = in_outage_ || health_.state == SensorState::kRunning;
  health_.state = SensorState::kMissing;
  start();
}

bool PulseSensor::sees_skin() const { return level_ >= kSkinFoundCounts * current_; }

void PulseSensor::look_for_skin(int64_t now_us) {
  if (!sees_skin()) {
    leave_skin();
  } else if (!adapt_current()) {
    begin_running(now_us);
  }
}

void PulseSensor::begin_running(int64_t now_us) {
  const int64_t away_us = now_us - last_output_us_;
  if (in_outage_) {
    health_.lost_samples += static_cast<uint32_t>(std::max<int64_t>(0, away_us / kPeriodUs - 1));
  }
  // The core draws a line across a short outage, so both its ends must be at one level.
  if (away_us > kLongestBridgeUs) {
    infrared_ = Splice();
    red_.restart_splice();
  }
  infrared_.pending = true;
  in_outage_ = false;
  dark_samples_ = 0;
  health_.state = SensorState::kRunning;
}

void PulseSensor::measure(const LightCounts& light, int first, PpgBatch& out) {
  for (int i = first; i < light.count; ++i) {
    if (light.infrared[i] < kSkinLostCounts * current_) {
      ++dark_samples_;
      continue;
    }
    dark_samples_ = 0;
    last_output_us_ = light.stamps.at(i);
    const float infrared = infrared_.apply(light.infrared[i]);
    out.samples[out.count++] = {last_output_us_, infrared,
                                red_.take(last_output_us_, light.red[i], infrared)};
  }
  if (dark_samples_ >= kDarkSamplesToLeave) {
    leave_skin();
  } else if (dark_samples_ == 0 && !adapt_current() && red_.adapt(clock_.now_us(), current_)) {
    write_currents();
  }
}

// Between probes the chip is shut down, and draws about a microampere.
void PulseSensor::leave_skin() {
  health_.state = chip_.shut_down() ? SensorState::kOffSkin : SensorState::kMissing;
  current_ = starting_current_;
  red_.forget_skin();
  awake_ = false;
  in_outage_ = false;
  next_start_us_ = clock_.now_us() + kProbeIntervalUs;
}

bool PulseSensor::adapt_current() {
  if (is_in_band(level_)) return false;
  const uint8_t current = centred_current(current_, level_);
  if (current == current_) return false;
  red_.follow_infrared(current_, current);
  current_ = current;
  write_currents();
  steady_from_us_ = clock_.now_us() + kSettlingUs;
  infrared_.pending = true;
  return true;
}

void PulseSensor::write_currents() {
  if (!chip_.set_currents(currents())) lose_chip();
  red_.settle_until(clock_.now_us() + kSettlingUs);
}

}  // namespace steadybeat
