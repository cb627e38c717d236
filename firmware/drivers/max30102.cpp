#include "drivers/max30102.h"

#include <algorithm>

namespace steadybeat {
namespace {

constexpr uint8_t kAddress = 0x57;
constexpr RegisterValue kIdentity = {0xFF, 0x15};

constexpr uint8_t kStatus = 0x00;
constexpr uint8_t kInterruptEnable = 0x02;
constexpr uint8_t kWritePointer = 0x04;
constexpr uint8_t kOverflowCounter = 0x05;
constexpr uint8_t kReadPointer = 0x06;
constexpr uint8_t kFifoData = 0x07;
constexpr uint8_t kFifoConfig = 0x08;
constexpr uint8_t kMode = 0x09;
constexpr uint8_t kConversion = 0x0A;
constexpr uint8_t kFirstLed = 0x0C;
constexpr uint8_t kSecondLed = 0x0D;

constexpr uint8_t kAlmostFull = 0x80;
constexpr uint8_t kAmbientOverflow = 0x20;
constexpr uint8_t kPowerReady = 0x01;
constexpr uint8_t kBothLeds = 0x03;
constexpr uint8_t kReset = 0x40;
constexpr uint8_t kShutDown = 0x80;
// Sampled at 100 Hz, a lamp's 100 Hz flicker would beat at a pulse's rate. The mean of four
// conversions at 400 Hz spans one flicker, and so cancels it.
// Four to a sample, no rollover, and "almost full" with four free slots.
constexpr uint8_t kAverageFourAndKeepOldest = 0x44;
// 4096 nA full scale, 400 Hz, and 118 us pulses for 16 bits. The longest pulses would take 3.5
// times the LED's charge, for two bits that lie in the noise.
constexpr uint8_t kShortPulsesAt400Hz = 0x2D;
// From the middle of a sample's conversions to the last.
constexpr int32_t kAveragingDelayUs = 3750;

// The data sheet gives a reset no time. Other drivers allow it 10 ms.
constexpr uint32_t kResetStepMs = 2;
constexpr int kResetSteps = 5;

constexpr int kPointerMask = kPpgFifoDepth - 1;
// The count of samples that are due may be two short.
constexpr int kDueWhenFull = kPpgFifoDepth - 2;
constexpr int kBytesPerSample = 6;
// With more unread, new samples could overwrite the slots that a failed read has freed.
constexpr int kMostSamplesToRewind = 24;

uint32_t counts(const uint8_t* bytes) {
  constexpr uint32_t kDataBits = 0x3FFFF;
  return (uint32_t{bytes[0]} << 16 | uint32_t{bytes[1]} << 8 | bytes[2]) & kDataBits;
}

}  // namespace

Max30102::Max30102(SensorBus& bus, Clock& clock, SensorHealth& health)
    : registers_(bus, kAddress), clock_(clock), health_(health), sample_clock_(kPpgRateHz) {}

Setup Max30102::start(LedCurrents currents, bool swapped) {
  swapped_ = swapped;
  Setup setup = registers_.identify(kIdentity);
  if (setup == Setup::kDone && !((needs_reset_ ? reset() : shut_down()) && set_up(currents))) {
    setup = Setup::kFailed;
  }
  needs_reset_ = setup != Setup::kDone;
  sample_clock_.start(clock_.now_us());
  read_lost_samples_ = false;
  return setup;
}

bool Max30102::reset() {
  if (!registers_.send({{kMode, kReset}})) return false;
  for (int step = 0; step < kResetSteps; ++step) {
    clock_.sleep_ms(kResetStepMs);
    uint8_t mode = 0;
    if (registers_.read(kMode, &mode, 1) && (mode & kReset) == 0) return true;
  }
  return false;
}

// The FIFO's three registers do not read back on every chip. Samples that stay behind are dated
// before the start, and so are dropped.
bool Max30102::set_up(LedCurrents currents) {
  uint8_t status = 0;  // read to clear "power ready"
  return registers_.get(kStatus, status) &&
         registers_.send({{kWritePointer, 0}, {kOverflowCounter, 0}, {kReadPointer, 0}}) &&
         registers_.set({{kInterruptEnable, kAlmostFull | kAmbientOverflow},
                         {kFifoConfig, kAverageFourAndKeepOldest},
                         {kConversion, kShortPulsesAt400Hz}}) &&
         set_currents(currents) && registers_.set({{kMode, kBothLeds}});
}

bool Max30102::set_currents(LedCurrents currents) {
  return registers_.set({{swapped_ ? kSecondLed : kFirstLed, currents.red},
                         {swapped_ ? kFirstLed : kSecondLed, currents.infrared}});
}

bool Max30102::shut_down() { return registers_.set({{kMode, kShutDown | kBothLeds}}); }

bool Max30102::drain(LightCounts& out) {
  out.count = 0;
  out.ambient_overflow = false;
  uint8_t head[kReadPointer + 1];  // before the data, which clears the overflow counter
  if (!registers_.read(kStatus, head, sizeof head)) return true;
  const int64_t now_us = clock_.now_us();
  if ((head[kStatus] & kPowerReady) != 0) return false;
  out.ambient_overflow = (head[kStatus] & kAmbientOverflow) != 0;

  // Equal pointers mean empty or full. Some chips count overflows that never were, so the counter
  // is only a hint, and the time that has passed says how many samples were lost.
  const int32_t due = sample_clock_.due(now_us);
  int count = (head[kWritePointer] - head[kReadPointer]) & kPointerMask;
  const bool hinted = (head[kStatus] & kAlmostFull) != 0 || head[kOverflowCounter] != 0;
  if (count == 0 && hinted && due >= kDueWhenFull) count = kPpgFifoDepth;
  if (count == 0 || !read_samples(count, head[kReadPointer], out)) return true;

  const int32_t missing = std::max<int32_t>(0, due - count);
  const int32_t lost_before = read_lost_samples_ ? missing : 0;
  const int32_t lost_after = !read_lost_samples_ && count == kPpgFifoDepth ? missing : 0;
  if (read_lost_samples_) sample_clock_.skip(lost_before);
  out.stamps = sample_clock_.stamp(count, lost_after, now_us);
  out.stamps.first_us -= kAveragingDelayUs;
  if (lost_after > 0) sample_clock_.skip(lost_after);
  read_lost_samples_ = false;

  out.count = count;
  health_.samples += count;
  health_.lost_samples += lost_before + lost_after;
  health_.rate_hz = sample_clock_.rate_hz();
  return true;
}

bool Max30102::read_samples(int count, uint8_t read_pointer, LightCounts& out) {
  uint8_t bytes[kPpgFifoDepth * kBytesPerSample];
  if (!registers_.read(kFifoData, bytes, static_cast<size_t>(count) * kBytesPerSample)) {
    // The chip has moved its pointer past whatever it sent.
    const bool rewound =
        count <= kMostSamplesToRewind && registers_.set({{kReadPointer, read_pointer}});
    if (!rewound) read_lost_samples_ = true;
    return false;
  }
  uint32_t* first = swapped_ ? out.infrared : out.red;
  uint32_t* second = swapped_ ? out.red : out.infrared;
  for (int i = 0; i < count; ++i) {
    first[i] = counts(&bytes[i * kBytesPerSample]);
    second[i] = counts(&bytes[i * kBytesPerSample + 3]);
  }
  return true;
}

}  // namespace steadybeat
