// Each second that the device is worn, into flash. docs/protocols.md has a record's layout.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/log_ring.h"
#include "app/ring.h"
#include "app/settings.h"
#include "core/reading.h"

namespace steadybeat {

// What a loss of power can cost, with a second or so for an erasure.
constexpr size_t kSecondsInRecord = 24;
// Longer than a still wearer's sensor sleeps between two tries.
constexpr size_t kSecondsToEndWorkout = 180;

class WorkoutLog {
 public:
  explicit WorkoutLog(LogFlash& flash) : ring_(flash) {}

  void load();
  // Touches no flash.
  void take(const Reading& reading, const Settings& settings);
  // Call after each poll of the sensors. It stalls for at most `slices` and one write.
  void service(int slices);

  // `start_unix_s` is when the device started. That dates all since then, and a host that has just
  // connected finds every second in flash.
  void set_clock(uint32_t start_unix_s, int8_t zone_quarter_hours);
  // Does nothing unless `last_number` is the ring's, so that only what a host has seen can go.
  void clear(uint32_t last_number);

  bool is_writing() const { return is_urgent_ || (worn_ > 0 && size() >= kSecondsInRecord); }
  LogRing& ring() { return ring_; }

 private:
  size_t size() const { return seconds_.size(); }
  void drop(size_t count);
  void end_workout();
  LogRecord make_record(size_t count) const;

  LogRing ring_;
  // Not yet in flash. Those after the last with a rate wait to see whether the workout goes on.
  Ring<uint16_t, 256> seconds_;
  size_t worn_ = 0;         // how many, up to that last one
  uint32_t first_s_ = 0;    // the time of the oldest
  uint32_t workout_s_ = 0;  // the time of the workout's first second, or zero between workouts
  Settings settings_;       // the workout's
  uint32_t start_unix_s_ = 0;
  int8_t zone_quarter_hours_ = 0;
  uint16_t boot_ = 1;
  bool is_urgent_ = false;  // a record is due, even with no seconds in it
  bool awaits_date_ = false;
};

}  // namespace steadybeat
