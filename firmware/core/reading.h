// What the core reports once a second. The enums' numbers are stored and sent, so they never
// change.
#pragma once

#include <cstdint>

namespace steadybeat {

enum class Status : uint8_t { kOk, kUncertain, kWarmingUp, kNoContact, kSensorFault };

enum class Activity : uint8_t { kSit, kStand, kWalk, kRun, kUnknown };
constexpr int kActivityCount = 4;

// kSlowTracker is the tracker at a reduced rate.
enum class Estimator : uint8_t { kPeaks, kWalk, kRun, kTracker, kSlowTracker };

// How evenly the pulse's beats come. It describes the pulse, and diagnoses nothing.
enum class Rhythm : uint8_t { kUnknown, kRegular, kIrregular };

// Why a reading is kUncertain or kWarmingUp. Every other status has kNone.
enum class Doubt : uint8_t {
  kNone,
  kWarmingUp,
  kMotion,
  kWeakSignal,
  kStrayLight,
  kIrregularPulse
};

constexpr float kLowestBpm = 30.0F;
constexpr float kHighestBpm = 220.0F;

// One estimator's answer. A rate of zero means that it has none.
struct RateEstimate {
  float bpm = 0.0F;
  float confidence = 0.0F;  // the chance of being within 10 BPM
};

// The least confidence of an ok reading, and the most of one that there is a reason to suspect.
constexpr float kOkConfidence = 0.8F;
constexpr float kSuspectConfidence = 0.5F;
// Noise can look like a pulse for a moment, so the first ok needs this long of confidence.
constexpr int kSecondsToOk = 3;

constexpr int kMaxBeatsPerReading = 5;

// Beat timing, given only at rest with a good signal. Zero means withheld.
struct Beats {
  uint8_t count = 0;  // intervals that are new since the last reading, oldest first
  float interval_ms[kMaxBeatsPerReading] = {};
  float rmssd_ms = 0.0F;
  float sdnn_ms = 0.0F;
};

// Given only while a still wearer's pulse is strong, and alike in both lights. Zero means withheld.
struct Oxygen {
  float ratio = 0.0F;  // of red's pulse to infrared's, each as a share of its level
  float spo2 = 0.0F;   // per cent, uncalibrated; withheld too for a ratio that no finger has
};

struct Reading {
  uint32_t time_s = 0;
  float bpm = 0.0F;  // zero unless the status is kOk or kUncertain
  float confidence = 0.0F;
  Status status = Status::kWarmingUp;
  Activity activity = Activity::kUnknown;
  Estimator estimator = Estimator::kPeaks;
  Rhythm rhythm = Rhythm::kUnknown;  // unknown unless the status is kOk or kUncertain
  Doubt doubt = Doubt::kNone;
  bool ambient_overflow = false;  // set by a device whose sensor cannot cancel the daylight
  Beats beats;
  Oxygen oxygen;
};

}  // namespace steadybeat
