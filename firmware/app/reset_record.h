// Notes what the loop is doing in RAM that outlasts a reset, so that the next start can say why.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "app/payloads.h"

namespace steadybeat {

class ResetRecord {
 public:
  explicit ResetRecord(System& system) : system_(system) {}

  // Call once, before enter().
  void recall();
  const ResetReport& report() const { return report_; }
  // How many of the streak's last resets were the radio's.
  int radio_streak() const { return radio_streak_; }

  void enter(Stage stage);
  void end_streak() { streak_ = radio_streak_ = 0; }

 private:
  System& system_;
  ResetReport report_;
  uint8_t streak_ = 0;
  uint8_t radio_streak_ = 0;
};

}  // namespace steadybeat
