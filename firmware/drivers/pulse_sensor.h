// A continuous PPG from the MAX30102: finds the skin, suits each LED's current to it, and sets
// the chip up again whenever it has been away.
#pragma once

#include <cstdint>

#include "drivers/max30102.h"
#include "drivers/red_light.h"

namespace steadybeat {

// Counts, scaled so that a change of LED current leaves no step.
struct PpgSample {
  int64_t time_us;
  float infrared;
  float red;  // zero unless the red LED is on, has settled and gives a signal
};

struct PpgBatch {
  int count = 0;
  PpgSample samples[kPpgFifoDepth];
};

class PulseSensor {
 public:
  PulseSensor(Bus& bus, Clock& clock) : clock_(clock), chip_(bus, clock, health_) {}

  // Takes effect at the next poll, and must come before the first.
  void configure(uint8_t starting_current, bool swapped);
  // Red's samples start about 0.1 s later. Infrared's go on undisturbed.
  void want_red(bool wanted) { red_.want(wanted); }

  // Never waits. No sample is lost if calls are under 300 ms apart.
  void poll(PpgBatch& out);

  const SensorHealth& health() const { return health_; }
  uint8_t led_current() const { return current_; }
  // The latest infrared counts, unscaled.
  uint32_t level() const { return level_; }

 private:
  // Keeps infrared's signal level across changes of its current.
  struct Splice {
    float gain = 1.0F;
    float last = 0.0F;
    bool pending = false;

    float apply(uint32_t counts);
  };

  void start();
  void lose_chip();
  bool sees_skin() const;
  void look_for_skin(int64_t now_us);
  void measure(const LightCounts& light, int first, PpgBatch& out);
  void leave_skin();
  bool adapt_current();
  void write_currents();
  void begin_running(int64_t now_us);
  LedCurrents currents() const { return {red_.current(), current_}; }

  Clock& clock_;
  SensorHealth health_;
  Max30102 chip_;
  Splice infrared_;
  RedLight red_;
  int64_t next_start_us_ = 0;
  int64_t last_heard_us_ = 0;
  int64_t last_output_us_ = 0;
  int64_t steady_from_us_ = 0;  // earlier samples are of another current, or still climbing
  uint32_t level_ = 0;
  int dark_samples_ = 0;
  uint8_t starting_current_ = 0;
  uint8_t current_ = 0;
  bool swapped_ = false;
  bool awake_ = false;
  bool in_outage_ = false;
};

}  // namespace steadybeat
