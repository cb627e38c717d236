#include "app/sleep_rule.h"

#include <algorithm>

#include "core/activity/motion_level.h"

namespace steadybeat {
namespace {

// A clear pulse is ok after 7 s, and that overrules a fall in level.
constexpr int kTryS = 12;
// A real chip's light from a white cover is `uncertain` for ever, as a wearer's poor signal is.
constexpr int kPatienceS = 40;
constexpr int kPatienceWhenWornS = 600;
// An ok can outlast its pulse by a few seconds.
constexpr int kPulseToBeWornS = 8;
constexpr int kStillS = 5;
constexpr int kFirstRestS = 30;
constexpr int kMostDoublings = 2;

}  // namespace

PulseMode SleepRule::step(PulseMode mode, const Reading& reading, const Surroundings& around) {
  const bool has_pulse = reading.status == Status::kOk || reading.rhythm == Rhythm::kIrregular;
  if (has_pulse) pulse_s_ = std::min(pulse_s_ + 1, kPulseToBeWornS);
  // The core's verdict is on the light before.
  if (around.level_changed || mode == PulseMode::kAsleep) pulse_s_ = no_contact_s_ = 0;
  const bool moves = around.motion_g > kStillMotionG;
  const bool disturbed = (moves && !around.looks_uncovered) || around.level_changed ||
                         (around.recording && !recording_);
  recording_ = around.recording;

  // Dim skin looks like open air, but a sensor that dangles from a bag moves all day. So there only
  // the start of motion earns a try, and so does the motion of a sudden fall into darkness.
  const bool fell_dark = mode == PulseMode::kAsleep && mode_ == PulseMode::kAwake;
  const bool stirred = moves && (still_s_ == kStillS || fell_dark);
  still_s_ = moves ? 0 : std::min(still_s_ + 1, kStillS);

  if (mode != mode_ || (stirred && mode == PulseMode::kTrying)) seconds_ = 0;
  mode_ = mode;
  PulseMode next = decide(reading, disturbed || has_pulse);
  if (stirred && mode == PulseMode::kAsleep && next == mode) next = PulseMode::kTrying;
  if (next == PulseMode::kAwake) failed_tries_ = 0;
  if (next != mode_) seconds_ = 0;
  mode_ = next;
  return next;
}

PulseMode SleepRule::decide(const Reading& reading, bool disturbed) {
  ++seconds_;
  if (mode_ == PulseMode::kAwake) {
    no_contact_s_ = reading.status == Status::kNoContact ? no_contact_s_ + 1 : 0;
    if (disturbed || recording_ || reading.status == Status::kSensorFault) seconds_ = 0;
    const int patience_s = pulse_s_ == kPulseToBeWornS ? kPatienceWhenWornS : kPatienceS;
    const bool gives_up = no_contact_s_ >= kTryS || seconds_ >= patience_s;
    return gives_up ? PulseMode::kAsleep : PulseMode::kAwake;
  }
  if (disturbed) return PulseMode::kAwake;
  if (mode_ == PulseMode::kAsleep) {
    return seconds_ >= kFirstRestS << failed_tries_ ? PulseMode::kTrying : PulseMode::kAsleep;
  }
  if (seconds_ < kTryS || reading.confidence >= kOkConfidence) return PulseMode::kTrying;
  failed_tries_ = std::min(failed_tries_ + 1, kMostDoublings);
  return PulseMode::kAsleep;
}

}  // namespace steadybeat
