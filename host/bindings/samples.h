// A recording's arrays, and the loop that feeds them to the core in order of time.
#pragma once

#include <array>
#include <cstdint>

#include "bindings.h"
#include "core/dsp/signal_history.h"
#include "core/light/light.h"

namespace steadybeat {

struct SensorSamples {
  Input<int64_t, 1> time_us;
  Input<float, 2> values;
};

struct Samples {
  SensorSamples ppg;
  std::array<SensorSamples, 3> motion;  // in the order of MotionSensor
  int64_t last_time_us;
  PpgLayout layout;

  size_t whole_seconds() const { return static_cast<size_t>(last_time_us / 1000000); }
};

// Feeds any sink that has push_ppg() and push_motion(), such as SignalHistory or Pipeline.
class SampleFeeder {
 public:
  explicit SampleFeeder(const Samples& samples) : samples_(samples) {}

  template <typename Sink>
  void feed_until(int64_t time_us, Sink& sink) {
    feed(samples_.ppg, time_us, next_ppg_,
         [&](int64_t at_us, const float* values) { sink.push_ppg(at_us, values); });
    for (size_t i = 0; i < next_motion_.size(); ++i) {
      feed(samples_.motion[i], time_us, next_motion_[i], [&](int64_t at_us, const float* xyz) {
        sink.push_motion(static_cast<MotionSensor>(i), at_us, xyz);
      });
    }
  }

 private:
  template <typename Push>
  static void feed(const SensorSamples& sensor, int64_t until_us, size_t& next, Push push) {
    const int64_t* time_us = sensor.time_us.data();
    const float* values = sensor.values.data();
    const size_t count = sensor.time_us.shape(0);
    const size_t width = sensor.values.shape(1);
    for (; next < count && time_us[next] <= until_us; ++next) {
      push(time_us[next], values + next * width);
    }
  }

  const Samples& samples_;
  size_t next_ppg_ = 0;
  std::array<size_t, 3> next_motion_ = {};
};

// Calls visit(history) at each whole second of the recording, from the first.
template <typename Visit>
void for_each_second(const Samples& samples, Visit visit) {
  SignalHistory history(samples.layout.channels);
  SampleFeeder feeder(samples);
  for (int64_t time_us = 1000000; time_us <= samples.last_time_us; time_us += 1000000) {
    feeder.feed_until(time_us, history);
    history.advance_to(time_us);
    visit(history);
  }
}

}  // namespace steadybeat
