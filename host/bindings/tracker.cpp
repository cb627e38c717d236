#include "tracker.h"

#include <nanobind/stl/pair.h>

#include <cstring>

#include "core/activity/motion_level.h"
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
                const Input<float, 1>& recurrence, const Input<float, 1>& confidence) {
  new (self) TrackerModel();
  fill(self->convolution, convolution);
  fill(self->output, output);
  fill(self->context, context);
  fill(self->step, step);
  fill(self->jump, jump);
  fill(self->recurrence, recurrence);
  fill(self->confidence, confidence);
}

// The first PPG channel's features, for each second from the first that has a window.
std::pair<Output<int16_t>, Output<int16_t>> features_of(const Samples& samples) {
  std::vector<int16_t> bins;
  std::vector<int16_t> windows;
  bins.reserve(samples.whole_seconds() * tracker::kBins * tracker::kBinFeatures);
  tracker::FeatureExtractor extractor;
  int second = 0;
  for_each_second(samples, [&](const SignalHistory& history) {
    if (++second < tracker::kShortestWindowSeconds) return;
    const tracker::Window window(history, 0, second);
    tracker::Features features;
    extractor.extract(window, tracker::MotionSpectra(window), motion_level_g(history), &features);
    for (const auto& bin : features.bins) bins.insert(bins.end(), std::begin(bin), std::end(bin));
    windows.insert(windows.end(), std::begin(features.window), std::end(features.window));
  });
  const size_t steps = windows.size() / tracker::kWindowFeatures;
  return {to_numpy(std::move(bins), {steps, tracker::kBins, tracker::kBinFeatures}),
          to_numpy(std::move(windows), {steps, tracker::kWindowFeatures})};
}

}  // namespace

void bind_tracker(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<TrackerModel> model(module, "TrackerModel");
  model.def("__init__", &make_model, "convolution"_a, "output"_a, "context"_a, "step"_a, "jump"_a,
            "recurrence"_a, "confidence"_a);
  module.def("tracker_features", &features_of, "samples"_a);
}

}  // namespace steadybeat
