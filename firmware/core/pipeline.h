// Samples in, readings out. Streaming and causal, in fixed memory.
#pragma once

#include <cstdint>

#include "core/activity/activity_sensor.h"
#include "core/dsp/signal_history.h"
#include "core/heart/beats/beat_counter.h"
#include "core/heart/filters/paper_estimators.h"
#include "core/heart/smoothing/second.h"
#include "core/heart/tracker/tracker.h"
#include "core/light/oximeter.h"
#include "core/light/shared_motion.h"
#include "core/policy/planner.h"
#include "core/quality/status_judge.h"
#include "core/reading.h"

namespace steadybeat {

// kAuto leaves the choice to the policy. kSlowTracker is there to measure what that action costs.
enum class Method : uint8_t { kAuto, kPeaks, kWalk, kRun, kTracker, kSlowTracker };

// What the pointers name must outlive the pipeline.
struct PipelineConfig {
  const DevicePolicy* policy;
  ActivitySensor* activity;
  const FilterParameters* filters;
  const TrackerModel* tracker;
  Method method;
  PpgLayout ppg;
};

// Times are microseconds from the start, and rise within each sensor. Sensors may come in any order
// within a second, but a sample after next_reading_us() must wait until step() has run.
class Pipeline {
 public:
  explicit Pipeline(const PipelineConfig& config);

  void push_ppg(int64_t time_us, const float* channels) {
    if (const float* taken = history_.push_ppg(time_us, channels)) quality_.add(taken);
  }
  void push_motion(MotionSensor sensor, int64_t time_us, const float* xyz) {
    history_.push_motion(sensor, time_us, xyz);
  }

  // For a driver that knows that the skin is gone. Holds for the next reading alone.
  void report_no_contact() { skin_lost_ = true; }

  int64_t next_reading_us() const { return (static_cast<int64_t>(last_.time_s) + 1) * 1000000; }

  // Call when every sample up to next_reading_us() has been pushed.
  Reading step();

  // Whether the policy wants the red LED lit from now on.
  bool wants_red() const { return wants_red_; }

  // The latest reading's motion_level_g().
  float motion_g() const { return motion_g_; }

  // How often the tracker has done its full work.
  uint32_t tracker_updates() const { return tracker_updates_; }

  // One for each interval of the latest reading.
  STEADYBEAT_ON_HOST(const TimedBeat* timed_beats() const { return counter_.timed_beats(); })
  // Good until the next step().
  STEADYBEAT_ON_HOST(const smoothing::Notes& notes() const { return notes_; })

 private:
  void compare_lights(float motion_g);
  Oxygen read_oxygen(const Condition& condition, float bpm);
  Verdict wait_for_signal(const Condition& condition);
  Verdict read(const Condition& condition, float motion_g, Reading* reading);
  RateEstimate estimate(Estimator estimator, int usable_seconds, float motion_g);
  RateEstimate filter(Estimator estimator);
  RateEstimate coast() const;
  PulseEvidence gather(const RateEstimate& rate, int usable_seconds, float motion_g);
  void start_afresh();

  ActivitySensor* activity_;
  const FilterParameters* parameters_;
  Method method_;
  bool has_two_lights_;
  SignalHistory history_;
  SignalQuality quality_;
  ShapeMonitor shape_;
  StatusJudge judge_;
  Planner planner_;
  ChannelChooser chooser_;
  PaperEstimators paper_[kReadableChannels];
  Tracker tracker_;
  BeatCounter counter_;
  LightPair lights_;
  SharedMotionCanceller canceller_;
  Oximeter oximeter_;

  Reading last_;
  BeatCount counted_;     // this second's
  RateEstimate tracked_;  // the tracker's latest update
  float motion_g_ = 0.0F;
  uint32_t tracker_updates_ = 0;
  int seconds_since_update_ = 0;
  bool fresh_ = true;
  bool skin_lost_ = false;
  bool wants_red_ = false;
  STEADYBEAT_ON_HOST(smoothing::Notes notes_ = {};)
};

}  // namespace steadybeat
