// The real application and drivers on a simulated board.
#pragma once

#include <memory>
#include <string>

#include "app/application.h"
#include "boards/sim/bmi270_model.h"
#include "boards/sim/flash_model.h"
#include "boards/sim/i2c_bus.h"
#include "boards/sim/log_flash_model.h"
#include "boards/sim/lsm9ds1_model.h"
#include "boards/sim/max30102_model.h"
#include "boards/sim/radio_model.h"
#include "boards/sim/serial_model.h"
#include "drivers/lsm9ds1.h"

namespace steadybeat {
namespace sim {

// The models in firmware/generated, with the core's own evaluator in place of TFLite Micro.
Image shipped_image();

struct Options {
  bool has_bmi270 = false;
  bool loop = false;
  uint32_t counter_start_us = 0;
};

class Simulator {
 public:
  // The device is worn as the image's default placement says. Power comes on with the recording's
  // first sample, but nothing runs until run_until(), so faults can be there from the start.
  Simulator(Tracks tracks, const Image& image, const Options& options);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  // Runs whole passes of the loop, and so may go a little beyond.
  void run_until(int64_t time_us);

  // Each returns false if there is no such name, or if the amount is out of its range.
  bool inject(const std::string& fault, double amount);
  // What an instrument on the board would show.
  bool probe(const std::string& name, double& value);

  SerialModel& serial() { return serial_; }
  RadioModel& radio() { return radio_; }
  int64_t duration_us() const { return wearer_.duration_us(); }
  Reading last_reading() const;

 private:
  // All that a reset loses.
  struct Firmware {
    explicit Firmware(Simulator& on);

    Lsm9ds1 lsm9ds1;
    Bmi270 bmi270;
    Application application;
  };

  void reset();

  Image image_;
  bool has_bmi270_;
  Wearer wearer_;
  Machine machine_;
  Max30102Model max30102_;
  Lsm9ds1Model lsm9ds1_;
  Bmi270Model bmi270_;
  ImuModel& imu_;
  I2cBus pulse_bus_;
  I2cBus imu_bus_;
  RadioModel radio_;
  SerialModel serial_;
  FlashModel flash_;
  LogFlashModel log_flash_;
  std::unique_ptr<Firmware> firmware_;
  int resets_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
