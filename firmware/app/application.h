// The device's main loop. A board makes one Application, calls start(), and then run_once() for
// ever. It is over 30 KiB, so keep it off the stack.
#pragma once

#include <cstdint>

#include "app/ble_link.h"
#include "app/board.h"
#include "app/image.h"
#include "app/monitor.h"
#include "app/rate_hold.h"
#include "app/reset_record.h"
#include "app/settings_store.h"
#include "app/usb_link.h"
#include "app/workout_log.h"

namespace steadybeat {

class Application {
 public:
  // Reads the board's timer, and touches nothing else.
  Application(const Board& board, const Image& image);
  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;

  void start();
  // Does what is due, and sleeps until more is.
  void run_once();

  const Reading& last_reading() const { return reading_; }

 private:
  void poll_sensors(int64_t now_us);
  void answer(const Frame& request);
  void change_settings(const Frame& request, const Settings& settings);
  void send_settings();
  void refuse(const Frame& request, Refusal reason);
  void apply_settings();
  void sleep();
  Info info() const;
  Diagnostics diagnostics();

  System& system_;
  Clock clock_;
  ResetRecord resets_;
  SettingsStore store_;
  Monitor monitor_;
  UsbLink usb_;
  BleLink ble_;
  RateHold hold_;
  const bool has_log_;
  WorkoutLog log_;
  Reading reading_;
  int64_t next_poll_us_ = 0;
  int64_t last_poll_us_ = -1;
  int64_t longest_gap_us_ = 0;
  bool led_is_lit_ = false;
};

}  // namespace steadybeat
