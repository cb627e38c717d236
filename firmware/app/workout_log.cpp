#include "app/workout_log.h"

#include <algorithm>

#include "app/version.h"

namespace steadybeat {
namespace {

constexpr uint8_t kFormat = 1;
constexpr size_t kBootAt = 2;
constexpr size_t kSecondsAt = 28;
static_assert(kSecondsAt + 2 * kSecondsInRecord == kRecordChecksumAt, "the seconds fill a record");

bool has_rate(const Reading& reading) {
  return reading.status == Status::kOk || reading.status == Status::kUncertain;
}

// A second with no rate has its status in that place, since no rate is so low.
uint16_t encode_second(const Reading& reading) {
  constexpr int32_t kLeastTenths = 8;
  constexpr int32_t kMostTenths = 0xFFF;
  const int32_t rate = has_rate(reading) ? rounded(10.0F * reading.bpm, kLeastTenths, kMostTenths)
                                         : static_cast<int32_t>(reading.status);
  const int32_t doubt = reading.status == Status::kUncertain ? 1 : 0;
  return static_cast<uint16_t>(rate | doubt << 12 | static_cast<int32_t>(reading.activity) << 13);
}

}  // namespace

void WorkoutLog::load() {
  LogRecord newest;
  if (ring_.load(newest)) boot_ = static_cast<uint16_t>(read_uint32(&newest.data[kBootAt]) + 1);
}

void WorkoutLog::take(const Reading& reading, const Settings& settings) {
  const bool goes_on = settings.store_workouts && measure_alike(settings, settings_) &&
                       reading.time_s == first_s_ + size() && seconds_.room() > 0;
  if (!goes_on) {
    if (worn_ > 0) {
      is_urgent_ = true;
      return;
    }
    end_workout();
    first_s_ = reading.time_s;
    settings_ = settings;
    if (!settings.store_workouts) return;
  }
  seconds_.push(encode_second(reading));
  if (has_rate(reading)) {
    if (workout_s_ == 0) workout_s_ = first_s_;
    worn_ = size();
  } else if (workout_s_ == 0 ? reading.status != Status::kWarmingUp
                             : worn_ == 0 && size() >= kSecondsToEndWorkout) {
    end_workout();
  }
}

void WorkoutLog::service(int slices) {
  if (!is_writing()) return ring_.clear_more(slices);
  const size_t count = std::min(worn_, kSecondsInRecord);
  LogRecord record = make_record(count);
  const Appended outcome = ring_.append(record, slices);
  if (outcome == Appended::kNotYet) return;
  if (outcome == Appended::kStored) awaits_date_ = start_unix_s_ == 0;
  drop(count);
  worn_ -= count;
  is_urgent_ = is_urgent_ && worn_ > 0;
}

void WorkoutLog::set_clock(uint32_t start_unix_s, int8_t zone_quarter_hours) {
  start_unix_s_ = start_unix_s;
  zone_quarter_hours_ = zone_quarter_hours;
  is_urgent_ = is_urgent_ || awaits_date_ || worn_ > 0;
}

void WorkoutLog::clear(uint32_t last_number) {
  if (last_number != ring_.last_number()) return;
  ring_.begin_clearing();
  is_urgent_ = true;
  if (worn_ == 0) return end_workout();
  workout_s_ = first_s_;
}

void WorkoutLog::drop(size_t count) {
  seconds_.pop(count);
  first_s_ += static_cast<uint32_t>(count);
}

void WorkoutLog::end_workout() {
  drop(size());
  workout_s_ = 0;
}

// Each record says all about itself, since the ring may overwrite the start of its workout.
LogRecord WorkoutLog::make_record(size_t count) const {
  LogRecord record;
  record.put(kFormat);
  record.put(static_cast<uint32_t>(count));
  record.put(boot_, 2);
  record.put(0, 4);  // the ring's number
  record.put(workout_s_, 4);
  record.put(first_s_, 4);
  record.put(start_unix_s_, 4);
  record.put(static_cast<uint8_t>(zone_quarter_hours_));
  record.append(kFirmwareVersionParts, sizeof kFirmwareVersionParts);
  uint8_t settings[kSettingsBytes];
  encode_settings(settings_, settings);
  record.append(settings, kFirstSettingsBytes);
  for (size_t i = 0; i < count; ++i) record.put(seconds_[i], 2);
  return record;
}

}  // namespace steadybeat
