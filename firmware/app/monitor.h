// From the two sensors to one reading for each second since the board started.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "app/image.h"
#include "app/sleep_rule.h"
#include "core/pipeline.h"
#include "drivers/pulse_sensor.h"

namespace steadybeat {

class Monitor {
 public:
  Monitor(const Board& board, Clock& clock, const Image& image);

  // Must come before the first poll. The signal path starts afresh after the next reading, or at
  // once if there has been none.
  void configure(const Settings& settings);

  // Takes what the sensors have. `raw_bits` turns on what a recording needs beyond the model.
  void poll(uint8_t raw_bits);
  // The latest poll's samples, with motion in the body frame.
  const PpgBatch& ppg() const { return ppg_; }
  const MotionBatch& motion() const { return motion_; }

  // Call after each poll until it returns false. After a stall, several readings are due.
  bool next_reading(Reading& reading);

  const PulseSensor& pulse_sensor() const { return pulse_; }
  const Imu& imu() const { return imu_; }

 private:
  PipelineConfig pipeline_config();
  void restart_pipeline();
  void to_body_frame();
  void rest_sensor(Reading& reading);
  bool feed_until(int64_t due_us);

  Clock& clock_;
  Imu& imu_;
  Image image_;
  Settings settings_;
  PulseSensor pulse_;
  SleepRule sleep_rule_;
  ActivityClassifier classifier_;
  Pipeline pipeline_;
  PpgBatch ppg_;
  MotionBatch motion_;
  int ppg_fed_ = 0;
  int motion_fed_ = 0;
  bool mag_fed_ = false;
  bool settings_changed_ = false;
  bool recording_ = false;
  bool has_had_light_ = false;  // the pipeline, since it started
  uint32_t seconds_ = 0;        // the time of the last reading
  int64_t origin_us_ = 0;       // the pipeline's time zero
  int64_t polled_us_ = 0;
  int64_t first_poll_us_ = -1;
  int64_t last_motion_us_ = 0;
};

}  // namespace steadybeat
