#include "drivers/pulse_sensor.h"

#include <algorithm>
#include <utility>

#include "core/dsp/grid_stream.h"
#include "drivers/led_current.h"

namespace steadybeat {
namespace {

constexpr int32_t kPeriodUs = 1000000 / kPpgRateHz;
// The data sheet does not say so, but a real chip's first samples climb to their level by an eighth
// of full scale each. One more may be under way when the current is set.
constexpr int32_t kSettlingUs = 9 * kPeriodUs;

// Counts for each step of LED current. In makers' logs fingers return 3,650 to 4,400, a white cover
// 5,600, and open air about 575.
constexpr uint32_t kUncoveredCounts = 800;
constexpr uint32_t kDarkCounts = 250;
// A fall by this factor from one poll to the next, to the level of open air, is darkness too.
constexpr uint32_t kSuddenFall = 4;
// A shorter darkness is a jolt, which the core bridges.
constexpr int kDarkSamplesToLeave = kPpgRateHz / 4;

// 4 mA, at which a finger fills a third of the range.
constexpr uint8_t kTryingCurrent = 20;
// At 2 mA all but a mirror stays under the climb's second step, so a probe takes one poll.
constexpr uint8_t kProbingCurrent = 10;
constexpr uint32_t kHighestProbeLevel = 64000;
constexpr int32_t kProbeSettlingUs = 2 * kPeriodUs;
constexpr int32_t kProbeIntervalUs = 500000;

// Longer than from one reading to the next.
constexpr int32_t kAmbientMemoryUs = 1200000;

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
  swapped_ = swapped;
  start_afresh(PulseMode::kAwake);
}

void PulseSensor::set_mode(PulseMode mode) {
  if (mode == mode_) return;
  if (mode_ == PulseMode::kTrying && mode == PulseMode::kAwake) {
    mode_ = mode;  // with no break in the signal
  } else {
    start_afresh(mode);
  }
}

void PulseSensor::start_afresh(PulseMode mode) {
  // The skin may come just before the first probe, which must then see a change. A level that a
  // probe has measured is kept, so that a wrong guess wakes the sensor only once.
  if (mode == PulseMode::kAsleep && !knows_probe_level_) {
    probe_watch_.expect_roughly(probe_level(level_ * kProbingCurrent / current_), kProbingCurrent);
  }
  mode_ = mode;
  current_ = mode == PulseMode::kAwake    ? starting_current_
             : mode == PulseMode::kTrying ? kTryingCurrent
                                          : kProbingCurrent;
  if (mode == PulseMode::kAsleep && sampling_) health_.state = SensorState::kOffSkin;
  red_.forget_skin();
  sampling_ = in_outage_ = false;
  next_start_us_ = 0;
}

bool PulseSensor::take_level_change() { return std::exchange(level_changed_, false); }

bool PulseSensor::looks_uncovered() const { return level_per_step_ < kUncoveredCounts; }

void PulseSensor::poll(PpgBatch& out) {
  out.count = 0;
  bus_.begin_poll(clock_);
  if (!sampling_) {
    if (clock_.now_us() >= next_start_us_) start();
    return;
  }
  LightCounts light;
  const bool powered = chip_.drain(light);
  const int64_t now_us = clock_.now_us();
  if (light.ambient_overflow) ambient_until_us_ = now_us + kAmbientMemoryUs;
  if (light.count == 0) {
    if (!powered || now_us - last_heard_us_ > kSensorSilenceUs) lose_chip();
    return;
  }
  last_heard_us_ = now_us;
  level_ = light.infrared[light.count - 1];
  in_sunlight_ = light.ambient_overflow;

  int first = 0;
  while (first < light.count && light.stamps.at(first) < steady_from_us_) ++first;
  if (first == light.count) return;
  if (mode_ == PulseMode::kAsleep) return probe();
  if (health_.state != SensorState::kRunning) {
    if (level_ < kDarkCounts * current_) return sleep_in_darkness();
    note_level();
    if (adapt_current()) return;
    begin_running(light.stamps.at(first));
  }
  measure(light, first, out);
}

void PulseSensor::start() {
  red_.interrupt();
  const Setup setup = chip_.start(currents(), swapped_);
  const int64_t now_us = clock_.now_us();
  sampling_ = setup == Setup::kDone;
  last_heard_us_ = now_us;
  steady_from_us_ = now_us + (mode_ == PulseMode::kAsleep ? kProbeSettlingUs : kSettlingUs);
  dark_below_ = 0;
  // Probes are so many that some meet a glitch, so the next poll gets a second chance.
  const bool failed_before = std::exchange(start_failed_, !sampling_);
  if (!sampling_ && (failed_before || mode_ != PulseMode::kAsleep)) {
    health_.state = setup == Setup::kWrongChip ? SensorState::kWrongChip : SensorState::kMissing;
    set_mode(PulseMode::kAwake);  // whoever fixes a wire wants to see it work
    next_start_us_ = now_us + kSensorRetryUs;
  } else if (mode_ == PulseMode::kAsleep) {
    health_.state = SensorState::kOffSkin;
  } else if (health_.state != SensorState::kOffSkin) {
    health_.state = SensorState::kStarting;
  }
}

void PulseSensor::lose_chip() {
  ++health_.outages;
  in_outage_ = in_outage_ || health_.state == SensorState::kRunning;
  health_.state = SensorState::kMissing;
  chip_.distrust();
  start();
}

// Between probes the chip is shut down, and draws about a microampere.
void PulseSensor::probe() {
  knows_probe_level_ = true;
  if (probe_watch_.has_changed(probe_level(level_), current_)) return note_change();
  if (!chip_.shut_down()) return lose_chip();
  sampling_ = false;
  next_start_us_ = clock_.now_us() + kProbeIntervalUs;
}

uint32_t PulseSensor::probe_level(uint32_t counts) const {
  return in_sunlight_ ? kPpgFullScale : std::min(counts, kHighestProbeLevel);
}

void PulseSensor::note_level() {
  // A dimmer LED is more efficient, so a try or a probe must not judge the same surface again.
  if (mode_ == PulseMode::kAwake) level_per_step_ = level_ / current_;
  if (!watch_.has_changed(level_, current_)) return;
  knows_probe_level_ = false;
  note_change();
}

void PulseSensor::note_change() {
  level_per_step_ = level_ / current_;
  level_changed_ = true;
  set_mode(PulseMode::kAwake);
}

void PulseSensor::sleep_in_darkness() {
  level_per_step_ = level_ / current_;
  level_changed_ = false;
  start_afresh(PulseMode::kAsleep);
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
    if (light.infrared[i] < std::max(dark_below_, kDarkCounts * current_)) {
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
    knows_probe_level_ = false;
    return sleep_in_darkness();
  }
  if (dark_samples_ > 0) return;
  dark_below_ = std::min(level_ / kSuddenFall, kUncoveredCounts * current_);
  note_level();
  if (!adapt_current() && red_.adapt(clock_.now_us(), current_)) write_currents();
}

bool PulseSensor::adapt_current() {
  if (is_in_band(level_)) return false;
  uint8_t current = centred_current(current_, level_);
  if (mode_ == PulseMode::kTrying) current = std::min(current, kTryingCurrent);
  if (current == current_) return false;
  red_.follow_infrared(current_, current);
  current_ = current;
  dark_below_ = 0;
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
