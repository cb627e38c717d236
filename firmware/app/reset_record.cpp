#include "app/reset_record.h"

#include <algorithm>

namespace steadybeat {
namespace {

// The first word holds the streaks and the stage. The second tells it from what RAM wakes up with.
constexpr uint32_t kSeal = 0x5EADBEA7;
static_assert(kRetainedWords >= 2, "the note and its seal");

// Threads and interrupts run wherever the loop is.
Stage blame(CrashSite site, Stage loop_stage) {
  if (site == CrashSite::kLoop) return loop_stage;
  if (site == CrashSite::kRadio) return Stage::kRadio;
  return site == CrashSite::kUsb ? Stage::kUsb : Stage::kNone;
}

uint8_t lengthen(uint32_t streak) {
  return static_cast<uint8_t>(std::min<uint32_t>((streak & 0xFF) + 1, UINT8_MAX));
}

}  // namespace

void ResetRecord::recall() {
  volatile uint32_t* words = system_.retained_words();
  const uint32_t note = words[0];
  const bool sealed =
      words[1] == (note ^ kSeal) && (note & 0xFF) <= static_cast<uint32_t>(Stage::kSleep);
  Stage stage = sealed ? static_cast<Stage>(note & 0xFF) : Stage::kNone;

  const ResetReason reason = system_.reset_reason();
  if (reason == ResetReason::kCrash) stage = blame(system_.crash_site(), stage);
  // An upload is a software reset too, but the application asks for one only over the radio.
  const bool unwanted = reason == ResetReason::kWatchdog || reason == ResetReason::kCrash ||
                        (reason == ResetReason::kSoftware && stage == Stage::kRadio);
  const uint32_t earlier = sealed ? note : 0;
  streak_ = unwanted ? lengthen(earlier >> 8) : 0;
  radio_streak_ = unwanted && stage == Stage::kRadio ? lengthen(earlier >> 16) : 0;
  report_ = {reason, unwanted ? stage : Stage::kNone, streak_};
}

void ResetRecord::enter(Stage stage) {
  const uint32_t note =
      uint32_t{radio_streak_} << 16 | uint32_t{streak_} << 8 | static_cast<uint32_t>(stage);
  volatile uint32_t* words = system_.retained_words();
  words[0] = note;
  words[1] = note ^ kSeal;
}

}  // namespace steadybeat
