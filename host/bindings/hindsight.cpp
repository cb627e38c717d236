#include "hindsight.h"

#include <algorithm>

#include "core/heart/smoothing/smoother.h"

namespace steadybeat {
namespace {

// Activities come from the live readings, so the backward pass spares the network.
class NoActivity final : public ActivitySensor {
 public:
  Activity sense(const SignalHistory& /*history*/) override { return Activity::kUnknown; }
};

// One sensor's samples from `end_us` back, timed by how long before it they came.
class Rewinder {
 public:
  Rewinder(const SensorSamples& sensor, int64_t end_us)
      : time_us_(sensor.time_us.data()),
        values_(sensor.values.data()),
        width_(sensor.values.shape(1)),
        end_us_(end_us),
        left_(std::upper_bound(time_us_, time_us_ + sensor.time_us.shape(0), end_us) - time_us_) {}

  template <typename Push>
  void feed_until(int64_t before_end_us, Push push) {
    for (; left_ > 0 && end_us_ - time_us_[left_ - 1] <= before_end_us; --left_) {
      push(end_us_ - time_us_[left_ - 1], values_ + (left_ - 1) * width_);
    }
  }

 private:
  const int64_t* time_us_;
  const float* values_;
  size_t width_;
  int64_t end_us_;
  size_t left_;
};

}  // namespace

Hindsight::Hindsight(const Samples& samples, const PipelineConfig& config)
    : samples_(samples), config_(config) {
  config_.method = Method::kTracker;
  stretch_.reserve(samples.whole_seconds());
}

void Hindsight::step(const smoothing::Notes& notes, std::vector<Reading>& readings) {
  if (!smoothing::is_unbroken(readings.back(), notes)) {
    finish(readings);
    return;
  }
  if (stretch_.empty()) {
    first_reading_ = readings.size() - 1;
    first_window_s_ = std::min(notes.usable_seconds, tracker::kWindowSeconds);
  }
  stretch_.emplace_back(readings.back(), notes);
}

void Hindsight::finish(std::vector<Reading>& readings) {
  // The first seconds of a long gap pass for a brief one.
  while (!stretch_.empty() && !stretch_.back().forward.has_rate()) stretch_.pop_back();
  if (stretch_.empty()) return;
  read_backwards();
  smoothing::smooth(*config_.tracker, {stretch_.data(), static_cast<int>(stretch_.size())},
                    &readings[first_reading_]);
  stretch_.clear();
}

// A new pipeline sees only this stretch's samples. Its first whole window is the stretch's last.
void Hindsight::read_backwards() {
  NoActivity no_activity;
  PipelineConfig config = config_;
  config.activity = &no_activity;
  Pipeline pipeline(config);
  const auto count = static_cast<int64_t>(stretch_.size());
  const int64_t end_us = (static_cast<int64_t>(first_reading_) + count) * 1000000;
  Rewinder ppg(samples_.ppg, end_us);
  Rewinder acc(samples_.motion[static_cast<size_t>(MotionSensor::kAccelerometer)], end_us);
  for (int64_t back_s = 1; back_s < count + first_window_s_; ++back_s) {
    ppg.feed_until(pipeline.next_reading_us(),
                   [&](int64_t at_us, const float* values) { pipeline.push_ppg(at_us, values); });
    acc.feed_until(pipeline.next_reading_us(), [&](int64_t at_us, const float* xyz) {
      pipeline.push_motion(MotionSensor::kAccelerometer, at_us, xyz);
    });
    const Reading reading = pipeline.step();
    const int64_t from_last = back_s - tracker::kWindowSeconds;
    if (from_last >= 0) stretch_[count - 1 - from_last].add_backward(reading, pipeline.notes());
  }
}

}  // namespace steadybeat
