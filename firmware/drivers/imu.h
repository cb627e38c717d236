// What the two boards' motion sensors share: set-up and recovery, timing, and counting losses.
#pragma once

#include <cstdint>

#include "drivers/clock.h"
#include "drivers/registers.h"
#include "drivers/sample_clock.h"

namespace steadybeat {

constexpr int kMotionBatchSize = 32;
// Three 16-bit values, as both chips give them.
constexpr int kAxesBytes = 6;

// The accelerometer is always on. Each of these draws several times its current.
struct MotionNeeds {
  bool gyroscope = false;
  bool magnetometer = false;
};

// In the board's frame, which is right-handed: x away from the USB socket, z out of the side with
// the components.
struct MotionFrame {
  float acc_g[3];
  float gyro_dps[3];
};

struct MotionBatch {
  int count = 0;
  Stamps stamps;
  MotionFrame frames[kMotionBatchSize];
  bool has_gyro = false;
  bool has_mag = false;
  int64_t mag_time_us = 0;
  float mag_ut[3];
};

class Imu {
 public:
  // Sets the chip up if it is new, has been away or must run other sensors, and otherwise takes
  // what it has. No sample is lost if calls are under 260 ms apart.
  void poll(Clock& clock, MotionNeeds needs, MotionBatch& out);

  const SensorHealth& health() const { return health_; }

 protected:
  struct FifoLevel {
    int frames = 0;
    bool lost_older = false;
  };

  Imu(Bus& bus, float nominal_rate_hz) : bus_(bus, health_), sample_clock_(nominal_rate_hz) {}
  ~Imu() = default;

  // Checks the identity, writes every register that matters and starts with an empty FIFO.
  virtual Setup start(Clock& clock, MotionNeeds needs) = 0;
  virtual bool read_level(bool with_gyro, FifoLevel& level) = 0;
  // Returns how many frames arrived whole.
  virtual int read_frames(bool with_gyro, int count, MotionFrame* frames) = 0;
  // Returns false if there is no new sample.
  virtual bool read_magnetometer(float* mag_ut) = 0;

  static float little_endian(const uint8_t* bytes) {
    return static_cast<int16_t>(static_cast<uint16_t>(bytes[0] | bytes[1] << 8));
  }

  SensorHealth health_;
  SensorBus bus_;

 private:
  void restart(Clock& clock);
  void drain(Clock& clock, MotionBatch& out);
  void accept(MotionBatch& out);

  SampleClock sample_clock_;
  MotionNeeds needs_;
  int64_t next_start_us_ = 0;
  int64_t last_heard_us_ = 0;
  int64_t last_output_us_ = 0;
  int64_t steady_from_us_ = 0;
  bool read_lost_samples_ = false;
  bool in_outage_ = false;
};

}  // namespace steadybeat
