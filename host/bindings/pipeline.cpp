#include "core/pipeline.h"

#include <optional>

#include "activity.h"
#include "beat_clock.h"
#include "core/activity/motion_level.h"
#include "filters.h"
#include "hindsight.h"
#include "policy.h"
#include "samples.h"
#include "tracker.h"

namespace steadybeat {
namespace {

class CountingSensor final : public ActivitySensor {
 public:
  explicit CountingSensor(ActivitySensor* sensor) : sensor_(sensor) {}

  Activity sense(const SignalHistory& history) override {
    ++calls;
    return sensor_->sense(history);
  }

  uint32_t calls = 0;

 private:
  ActivitySensor* sensor_;
};

// A recording's readings, and the work that had been done when each was made.
struct Replay {
  Replay(const Samples& samples, int method, const OwnedPolicy& policy,
         const OwnedActivityModel& activity, const FilterParameters& filters,
         const TrackerModel& tracker, bool smooth) {
    if (method < 0 || method > static_cast<int>(Method::kSlowTracker)) {
      throw nb::value_error("no such method");
    }
    const nb::gil_scoped_release unlocked;
    HostClassifier classifier(activity.model());
    CountingSensor sensor(&classifier.sensor);
    const PipelineConfig config = {
        &policy.policy(), &sensor, &filters, &tracker, static_cast<Method>(method), samples.layout};
    Pipeline pipeline(config);
    std::optional<Hindsight> hindsight;
    if (smooth) hindsight.emplace(samples, config);
    SampleFeeder feeder(samples);
    readings.reserve(samples.whole_seconds());
    while (pipeline.next_reading_us() <= samples.last_time_us) {
      feeder.feed_until(pipeline.next_reading_us(), pipeline);
      readings.push_back(pipeline.step());
      beat_clock.add(readings.back().beats, pipeline.timed_beats());
      live_beat_counts.push_back(readings.back().beats.count);
      work.push_back(sensor.calls);
      work.push_back(pipeline.tracker_updates());
      if (hindsight) hindsight->step(pipeline.notes(), readings);
    }
    if (hindsight) hindsight->finish(readings);
  }

  // bpm, confidence, RMSSD, SDNN, and the intervals followed by zeros.
  Output<float> numbers() const {
    std::vector<float> table;
    for (const Reading& reading : readings) {
      const Beats& beats = reading.beats;
      table.insert(table.end(), {reading.bpm, reading.confidence, beats.rmssd_ms, beats.sdnn_ms});
      for (int i = 0; i < kMaxBeatsPerReading; ++i) {
        table.push_back(i < beats.count ? beats.interval_ms[i] : 0.0F);
      }
    }
    return to_numpy(std::move(table), {readings.size(), 4 + kMaxBeatsPerReading});
  }

  // The ratio of the lights' pulses, and the saturation.
  Output<float> oxygen() const {
    std::vector<float> table;
    for (const Reading& reading : readings) {
      table.insert(table.end(), {reading.oxygen.ratio, reading.oxygen.spo2});
    }
    return to_numpy(std::move(table), {readings.size(), 2});
  }

  // status, activity, estimator, rhythm, doubt.
  Output<uint8_t> codes() const {
    std::vector<uint8_t> table;
    for (const Reading& reading : readings) {
      table.insert(table.end(),
                   {static_cast<uint8_t>(reading.status), static_cast<uint8_t>(reading.activity),
                    static_cast<uint8_t>(reading.estimator), static_cast<uint8_t>(reading.rhythm),
                    static_cast<uint8_t>(reading.doubt)});
    }
    return to_numpy(std::move(table), {readings.size(), 5});
  }

  // For each interval, the time of the beat that ends it.
  Output<double> beat_times_s() const {
    std::vector<double> times_s;
    auto next = beat_clock.times_s().begin();
    for (size_t i = 0; i < readings.size(); next += live_beat_counts[i++]) {
      times_s.insert(times_s.end(), next, next + readings[i].beats.count);
    }
    const size_t count = times_s.size();
    return to_numpy(std::move(times_s), {count});
  }

  // Running totals of activity classifications and tracker updates.
  Output<uint32_t> work_done() const { return to_numpy(work, {readings.size(), 2}); }

  std::vector<Reading> readings;
  BeatClock beat_clock;
  std::vector<uint8_t> live_beat_counts;  // smoothing may withdraw a reading's beats
  std::vector<uint32_t> work;
};

Output<float> motion_levels_g(const Samples& samples) {
  std::vector<float> levels;
  for_each_second(samples,
                  [&](const SignalHistory& history) { levels.push_back(motion_level_g(history)); });
  return to_numpy(std::move(levels), {samples.whole_seconds()});
}

// For each second of an unbroken track, 1 if it is ok.
Output<uint8_t> ok_seconds(const Input<float, 1>& confidence) {
  std::vector<uint8_t> ok(confidence.shape(0));
  OkRule rule;
  for (size_t second = 0; second < ok.size(); ++second)
    ok[second] = rule.step(confidence(second)) ? 1 : 0;
  return to_numpy(std::move(ok), {confidence.shape(0)});
}

}  // namespace

void bind_pipeline(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<Replay>(module, "Replay")
      .def(nb::init<const Samples&, int, const OwnedPolicy&, const OwnedActivityModel&,
                    const FilterParameters&, const TrackerModel&, bool>(),
           "samples"_a, "method"_a, "policy"_a, "activity"_a, "filters"_a, "tracker"_a, "smooth"_a)
      .def("numbers", &Replay::numbers)
      .def("oxygen", &Replay::oxygen)
      .def("codes", &Replay::codes)
      .def("beat_times_s", &Replay::beat_times_s)
      .def("work_done", &Replay::work_done);
  module.def("motion_levels_g", &motion_levels_g, "samples"_a);
  module.def("ok_seconds", &ok_seconds, "confidence"_a);
  module.attr("OK_CONFIDENCE") = kOkConfidence;
}

}  // namespace steadybeat
