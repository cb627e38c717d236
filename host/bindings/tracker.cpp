#include "tracker.h"

#include <nanobind/stl/pair.h>

#include <cmath>
#include <cstring>

#include "core/activity/motion_level.h"
#include "core/heart/tracker/tracker.h"
#include "samples.h"

namespace steadybeat {
namespace {

template <typename Field, typename T>
void fill(Field& field, const Input<T, 1>& values) {
  if (values.shape(0) * sizeof(T) != sizeof field) {
    throw nb::value_error("an array of the tracker model has the wrong size");
  }
  std::memcpy(&field, values.data(), sizeof field);
}

void make_model(TrackerModel* self, const Input<int16_t, 1>& convolution,
                const Input<int16_t, 1>& output, const Input<int16_t, 1>& context,
                const Input<float, 1>& step, const Input<float, 1>& jump,
                const Input<float, 1>& recurrence, const Input<float, 1>& confidence,
                const Input<int16_t, 1>& long_input, const Input<float, 1>& resting_bpm,
                const Input<float, 1>& effort_bpm, const Input<float, 1>& calibration) {
  new (self) TrackerModel();
  fill(self->convolution, convolution);
  fill(self->output, output);
  fill(self->context, context);
  fill(self->step, step);
  fill(self->jump, jump);
  fill(self->recurrence, recurrence);
  fill(self->confidence, confidence);
  fill(self->long_input, long_input);
  fill(self->resting_bpm, resting_bpm);
  fill(self->effort_bpm, effort_bpm);
  fill(self->calibration, calibration);
}

// The first PPG channel's features, for each second from the first that has a window. Those
// of the long spectrum end each frequency's row.
std::pair<Output<int16_t>, Output<int16_t>> features_of(const Samples& samples) {
  constexpr int kFeatures = tracker::kBinFeatures + tracker::kLongFeatures;
  std::vector<int16_t> bins;
  std::vector<int16_t> windows;
  bins.reserve(samples.whole_seconds() * tracker::kBins * kFeatures);
  tracker::FeatureExtractor extractor;
  tracker::LongHistory long_history;
  int second = 0;
  for_each_second(samples, [&](const SignalHistory& history) {
    if (++second < tracker::kShortestWindowSeconds) return;
    long_history.catch_up(history);
    extractor.update_long_spectrum(long_history, 0, second, history.end());
    const tracker::ShortSignals signals(history, 0);
    const tracker::Window window(signals, second, tracker::Span::kShort);
    tracker::Features features;
    extractor.extract(window, tracker::MotionSpectra(window), motion_level_g(history),
                      history.end(), &features);
    for (int k = 0; k < tracker::kBins; ++k) {
      bins.insert(bins.end(), std::begin(features.bins[k]), std::end(features.bins[k]));
      bins.insert(bins.end(), std::begin(features.long_bins[k]), std::end(features.long_bins[k]));
    }
    windows.insert(windows.end(), std::begin(features.window), std::end(features.window));
  });
  const size_t steps = windows.size() / tracker::kWindowFeatures;
  return {to_numpy(std::move(bins), {steps, tracker::kBins, kFeatures}),
          to_numpy(std::move(windows), {steps, tracker::kWindowFeatures})};
}

// For each second: the rate of the first channel's track, and then the calibration's cues.
// NaN with no window.
Output<float> cues_of(const Samples& samples, const TrackerModel& model) {
  constexpr size_t kWidth = 1 + tracker::kCalibrationCues;
  std::vector<float> table;
  Tracker tracker(&model);
  ChannelChooser chooser(samples.layout);
  Condition condition = {};
  condition.usable[0] = true;
  for_each_second(samples, [&](const SignalHistory& history) {
    if (++condition.usable_seconds < tracker::kShortestWindowSeconds) {
      table.insert(table.end(), kWidth, NAN);
      return;
    }
    chooser.step(condition, SharedMotion::kNone);
    const float motion_g = motion_level_g(history);
    tracker.update(history, chooser, condition.usable_seconds, motion_g);
    table.push_back(tracker.track().belief().median_bpm());
    const float* cues = tracker.track().calibration().cues();
    table.insert(table.end(), cues, cues + tracker::kCalibrationCues);
  });
  return to_numpy(std::move(table), {samples.whole_seconds(), kWidth});
}

}  // namespace

void bind_tracker(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<TrackerModel> model(module, "TrackerModel");
  model.def("__init__", &make_model, "convolution"_a, "output"_a, "context"_a, "step"_a, "jump"_a,
            "recurrence"_a, "confidence"_a, "long_input"_a, "resting_bpm"_a, "effort_bpm"_a,
            "calibration"_a);
  module.def("tracker_features", &features_of, "samples"_a);
  module.def("tracker_cues", &cues_of, "samples"_a, "model"_a);
}

}  // namespace steadybeat
