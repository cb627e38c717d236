// The red LED beside a running infrared one: when it is lit, its current, and its signal.
#pragma once

#include <cstdint>

namespace steadybeat {

class RedLight {
 public:
  void want(bool wanted) { wanted_ = wanted; }
  // Zero while it is dark.
  uint8_t current() const { return lit_ ? current_ : uint8_t{0}; }

  // The counts, scaled so that a change of either current leaves no step between red and
  // `infrared`, which is scaled already. Zero while red is dark, settling, dead or saturated.
  float take(int64_t time_us, uint32_t counts, float infrared);

  // Call after each batch of samples. Returns whether current() has changed.
  bool adapt(int64_t now_us, uint8_t infrared_current);
  // Call instead when infrared's current changes.
  void follow_infrared(uint8_t from_current, uint8_t to_current);
  // Call when the chip has been given either's result.
  void settle_until(int64_t time_us);

  // The chip has been set up again, with red dark.
  void interrupt() { lit_ = false; }
  // What comes next need not join what came before.
  void restart_splice();
  // The next skin may need another current.
  void forget_skin();

 private:
  bool returns_light() const;
  void put_out();

  int64_t steady_from_us_ = 0;
  int64_t retry_us_ = 0;
  float gain_ = 1.0F;
  float share_of_infrared_ = 0.0F;  // at the last good sample
  uint32_t level_ = 0;
  uint8_t current_ = 0;  // kept while dark, and zero until it is first lit on this skin
  bool wanted_ = false;
  bool lit_ = false;
  bool settled_ = false;  // level_ is of the present current
  bool splice_pending_ = false;
};

}  // namespace steadybeat
