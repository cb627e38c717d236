#include "boards/sim/max30102_model.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace sim {
namespace {

enum Register : uint8_t {
  kStatus = 0x00,
  kEnable = 0x02,
  kWritePointer = 0x04,
  kOverflows = 0x05,
  kReadPointer = 0x06,
  kData = 0x07,
  kFifoSetup = 0x08,
  kMode = 0x09,
  kAdcSetup = 0x0A,
  kLed = 0x0C,
  kPartId = 0xFF,
};

constexpr int kRatesHz[] = {50, 100, 200, 400, 800, 1000, 1600, 3200};
constexpr int kPulsesUs[] = {69, 118, 215, 411};
constexpr double kMaPerStep = 0.2;
constexpr int kFastestRateCodes[] = {6, 5, 4, 3};  // for each pulse width, with two LEDs

// Assumed, not measured: the LED's loss of efficiency with each step, and how long a reset takes.
constexpr double kDroopPerStep = 0.0008;
constexpr int64_t kResettingUs = 1000;

constexpr uint8_t kAlmostFull = 0x80;
constexpr uint8_t kAmbientOverflow = 0x20;
constexpr uint8_t kReset = 0x40;

// Logs from real chips climb to their level by this much a sample after a start. That they do so
// after a change of current too is assumed.
constexpr uint32_t kClimbCounts = 32768;
constexpr uint32_t kFullScale = 262143;

}  // namespace

Max30102Model::Max30102Model(Machine& machine, const Wearer& wearer)
    : Chip(machine, wearer, kPulseFaults), optics_(machine.faults, wearer) {
  power_on();
}

void Max30102Model::power_on() {
  registers_ = {};
  registers_[kStatus] = 0x01;  // power ready
  unread_ = 0;
}

void Max30102Model::write(uint8_t /*address*/, uint8_t reg, uint8_t value) {
  const bool of_fifo = reg >= kWritePointer && reg <= kReadPointer;
  if (reg == kStatus || reg == kData || machine_.now_us() < resetting_until_us_ ||
      (of_fifo && machine_.faults.has(Fault::kPulseFifoReadOnly))) {
    return;
  }
  if (reg == kAdcSetup) {  // a rate that the pulses do not fit is silently lowered
    const int rate_code = std::min(value >> 2 & 7, kFastestRateCodes[value & 3]);
    value = static_cast<uint8_t>((value & 0x63) | rate_code << 2);
  }
  registers_[reg] = of_fifo ? value % kDepth : value;
  if (reg == kWritePointer || reg == kReadPointer) {
    unread_ = (registers_[kWritePointer] + kDepth - registers_[kReadPointer]) % kDepth;
  }
  if (reg == kMode) ceilings_ = {};
  if (reg == kLed || reg == kLed + 1) ceilings_[reg - kLed] = latest_[reg - kLed];
  if (reg == kMode && (value & kReset) != 0) {
    power_on();
    registers_[kStatus] = 0;
    resetting_until_us_ = machine_.now_us() + kResettingUs;
    machine_.faults.take(Fault::kPulseLatchUp);
  }
}

void Max30102Model::read(uint8_t /*address*/, uint8_t reg, uint8_t* out, size_t length) {
  size_t done = 0;
  for (; done < length && reg != kData; ++done) out[done] = read_register(reg++);
  read_fifo(out + done, length - done);
}

uint8_t Max30102Model::read_register(uint8_t reg) {
  const Faults& faults = machine_.faults;
  if (reg == kPartId) return faults.has(Fault::kPulseWrongChip) ? 0x11 : 0x15;
  if (reg == kMode && machine_.now_us() < resetting_until_us_) return kReset;
  if (reg == kOverflows && faults.has(Fault::kPulseFalseOverflow)) {
    return static_cast<uint8_t>(std::ceil(faults.amount(Fault::kPulseFalseOverflow)));
  }
  const uint8_t value = registers_[reg];
  if (reg == kStatus) registers_[kStatus] = 0;
  return value;
}

// The pointer moves at a sample's first byte, so a read that is cut short loses the rest of it.
void Max30102Model::read_fifo(uint8_t* out, size_t length) {
  std::array<uint32_t, 2> sample = {};
  for (size_t i = 0; i < length; ++i) {
    const size_t byte = i % sample_bytes();
    if (byte == 0) sample = fifo_[registers_[kReadPointer]];
    if (byte == 0 && unread_ > 0) {
      registers_[kReadPointer] = (registers_[kReadPointer] + 1) % kDepth;
      registers_[kOverflows] = 0;
      --unread_;
    }
    constexpr uint32_t kUnusedBits = 0xA80000;
    out[i] = static_cast<uint8_t>((sample[byte / 3] | kUnusedBits) >> 8 * (2 - byte % 3));
  }
}

int Max30102Model::sample_bytes() const { return (registers_[kMode] & 7) == 2 ? 3 : 6; }

int Max30102Model::averaged() const { return 1 << std::min(registers_[kFifoSetup] >> 5, 5); }

double Max30102Model::rate_hz() const {
  const int mode = registers_[kMode];
  if ((mode != 2 && mode != 3) || machine_.faults.has(Fault::kPulseLatchUp)) return 0;
  return static_cast<double>(kRatesHz[registers_[kAdcSetup] >> 2 & 7]) / averaged();
}

bool Max30102Model::make_sample(int64_t time_us) {
  if (!convert(time_us)) return false;
  const double lit_s = 1e-6 * kPulsesUs[registers_[kAdcSetup] & 3] * averaged();
  led_charge_mc_ += kMaPerStep * (registers_[kLed] + registers_[kLed + 1]) * lit_s;
  red_led_charge_mc_ += red_led_ma() * lit_s;
  sampling_s_ += 1 / true_rate_hz();
  if (machine_.faults.has(Fault::kSunlight)) {
    registers_[kStatus] |= registers_[kEnable] & kAmbientOverflow;
  }
  store();
  return true;
}

// The mean of the conversions that end at `time_us`. Skin is slow, so their middle speaks for it.
bool Max30102Model::convert(int64_t time_us) {
  const int conversions = averaged();
  const double period_us = 1e6 / (true_rate_hz() * conversions);
  ReturnedLight light = {};
  if (!optics_.returned(time_us - std::llround(period_us * (conversions - 1) / 2), light)) {
    return false;
  }
  double stray = light.noise;
  for (int i = 0; i < conversions; ++i) {
    stray += optics_.stray(static_cast<double>(time_us) - i * period_us) / conversions;
  }
  for (int led = 0; led < 2; ++led) {
    ceilings_[led] = std::min(ceilings_[led] + kClimbCounts, kFullScale);
    const double per_step = led == red_led() ? light.red : light.infrared;
    latest_[led] = std::min(counts(led, per_step, stray), ceilings_[led]);
  }
  return true;
}

void Max30102Model::store() {
  if (unread_ == kDepth) {
    registers_[kOverflows] = static_cast<uint8_t>(std::min(registers_[kOverflows] + 1, 31));
    return;
  }
  fifo_[registers_[kWritePointer]] = latest_;
  registers_[kWritePointer] = (registers_[kWritePointer] + 1) % kDepth;
  if (++unread_ == kDepth - (registers_[kFifoSetup] & 0xF)) {
    registers_[kStatus] |= registers_[kEnable] & kAlmostFull;
  }
}

int Max30102Model::red_led() const { return machine_.faults.has(Fault::kSwappedLeds) ? 1 : 0; }

double Max30102Model::red_led_ma() const {
  return rate_hz() > 0 ? kMaPerStep * registers_[kLed + red_led()] : 0;
}

// The data sheet does not say that averaging adds bits, so here it adds none.
uint32_t Max30102Model::counts(int led, double counts_per_step, double stray) const {
  const double steps = registers_[kLed + led];
  const double in_range = 2.0 / (1 << (registers_[kAdcSetup] >> 5 & 3));
  const double light = (steps * (1 - kDroopPerStep * steps) * counts_per_step + stray) * in_range;
  const int lost_bits = 3 - (registers_[kAdcSetup] & 3);
  const double clipped = std::min<double>(std::max(std::round(light), 0.0), kFullScale);
  return static_cast<uint32_t>(clipped) >> lost_bits << lost_bits;
}

}  // namespace sim
}  // namespace steadybeat
