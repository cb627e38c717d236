// Gathers raw samples into numbered packets of at most 20 bytes, the same on both links.
#pragma once

#include <cstdint>

#include "app/payloads.h"
#include "drivers/imu.h"
#include "drivers/pulse_sensor.h"

namespace steadybeat {

// Which samples a link carries. The bits are sent, so they never change.
constexpr uint8_t kRawOn = 0x01;  // infrared and acceleration; the others need it too
constexpr uint8_t kRawRed = 0x02;
constexpr uint8_t kRawGyroscope = 0x04;
constexpr uint8_t kRawMagnetometer = 0x08;
constexpr uint8_t kRawRedGaps = 0x10;  // infrared goes on while red settles, with a red of zero

constexpr bool is_raw_choice(uint8_t bits) {
  const int all_sensors = bits | kRawGyroscope | kRawMagnetometer;
  return bits == 0 || (all_sensors | kRawRed) == 0x0F || all_sensors == 0x1F;
}

// At half the rate each two samples give their mean, so red costs no more packets.
enum class RedRate : uint8_t { kFull, kHalf };

class SampleSink {
 public:
  virtual void send_samples(const Packet& packet) = 0;

 protected:
  ~SampleSink() = default;
};

class SamplePacker {
 public:
  SamplePacker(SampleSink& sink, RedRate red_rate) : sink_(sink), red_rate_(red_rate) {}

  // A change drops the samples that wait for their packet to fill.
  void choose(uint8_t raw_bits);
  uint8_t chosen() const { return raw_bits_; }

  void add(const PpgBatch& ppg, const MotionBatch& motion);

 private:
  enum Kind : uint8_t { kInfrared, kBothLights, kAcceleration, kRotation, kField, kKindCount };

  struct Waiting {
    Bytes<12> values;
    int64_t first_us = 0;
    int64_t last_us = 0;
  };

  void add_light(const PpgSample& sample);
  void add_to_pair(const PpgSample& sample);
  void put_light(Kind kind, const PpgSample& sample);
  void add_axes(Kind kind, int64_t time_us, const float* xyz, float counts_per_unit);
  Waiting& open(Kind kind, int64_t time_us);
  void close_if_full(Kind kind);
  void close(Kind kind);

  SampleSink& sink_;
  RedRate red_rate_;
  Waiting waiting_[kKindCount];
  PpgSample unpaired_ = {};
  bool has_unpaired_ = false;
  uint16_t sequence_ = 0;
  uint8_t raw_bits_ = 0;
};

}  // namespace steadybeat
