// The first Nano 33 BLE's motion sensor.
#pragma once

#include "drivers/imu.h"

namespace steadybeat {

constexpr int kLsm9ds1RateHz = 119;

class Lsm9ds1 final : public Imu {
 public:
  explicit Lsm9ds1(Bus& bus);

 private:
  Setup start(Clock& clock, MotionNeeds needs) override;
  bool read_level(bool with_gyro, FifoLevel& level) override;
  int read_frames(bool with_gyro, int count, MotionFrame* frames) override;
  bool read_magnetometer(float* mag_ut) override;

  bool start_magnetometer(bool on);
  static void to_board_frame(const uint8_t* bytes, float scale, float* xyz);

  Registers inertial_;
  Registers magnetic_;
};

}  // namespace steadybeat
