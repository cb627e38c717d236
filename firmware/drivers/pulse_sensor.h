// A continuous PPG from the MAX30102: suits each LED's current to the skin, sets the chip up again
// whenever it has been away, and while it sleeps watches for a change of light.
#pragma once

#include <cstdint>

#include "drivers/level_watch.h"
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

enum class PulseMode : uint8_t {
  kAwake,
  kTrying,  // gives samples, but of a dim infrared alone
  kAsleep,  // gives none, and probes the light twice a second
};

class PulseSensor {
 public:
  PulseSensor(Bus& bus, Clock& clock)
      : clock_(clock), bus_(bus, health_), chip_(bus_, clock, health_) {}

  // Takes effect at the next poll, and must come before the first.
  void configure(uint8_t starting_current, bool swapped);
  // Red's samples start about 0.1 s later. Infrared's go on undisturbed.
  void want_red(bool wanted) { red_.want(wanted && mode_ == PulseMode::kAwake); }

  // It also falls asleep by itself in sudden darkness, and wakes when the level changes.
  void set_mode(PulseMode mode);
  PulseMode mode() const { return mode_; }
  // Whether the level has changed since the last call.
  bool take_level_change();
  // Whether no more light comes back than from open air. That alone does not rule out skin.
  bool looks_uncovered() const;
  // Whether the chip has lately had more daylight than it can cancel.
  bool has_ambient_overflow(int64_t now_us) const { return now_us < ambient_until_us_; }

  // Waits only for a reset, 10 ms at most. No sample is lost if calls are under 300 ms apart.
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

  void start_afresh(PulseMode mode);
  void start();
  void lose_chip();
  void probe();
  uint32_t probe_level(uint32_t counts) const;
  void note_level();
  void note_change();
  void measure(const LightCounts& light, int first, PpgBatch& out);
  void sleep_in_darkness();
  bool adapt_current();
  void write_currents();
  void begin_running(int64_t now_us);
  LedCurrents currents() const { return {red_.current(), current_}; }

  Clock& clock_;
  SensorHealth health_;
  SensorBus bus_;
  Max30102 chip_;
  LevelWatch watch_;
  LevelWatch probe_watch_;
  Splice infrared_;
  RedLight red_;
  int64_t next_start_us_ = 0;
  int64_t last_heard_us_ = 0;
  int64_t last_output_us_ = 0;
  int64_t steady_from_us_ = 0;  // earlier samples are of another current, or still climbing
  int64_t ambient_until_us_ = 0;
  uint32_t level_ = 0;
  uint32_t level_per_step_ = 0;
  uint32_t dark_below_ = 0;  // of the present current
  int dark_samples_ = 0;
  uint8_t starting_current_ = 0;
  uint8_t current_ = 0;
  bool swapped_ = false;
  PulseMode mode_ = PulseMode::kAwake;
  bool sampling_ = false;
  bool knows_probe_level_ = false;  // of the present surface
  bool in_sunlight_ = false;        // at level_
  bool start_failed_ = false;
  bool level_changed_ = false;
  bool in_outage_ = false;
};

}  // namespace steadybeat
