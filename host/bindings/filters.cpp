#include "filters.h"

#include <nanobind/stl/array.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "core/dsp/fft.h"
#include "core/heart/filters/paper_estimators.h"
#include "samples.h"

namespace steadybeat {
namespace {

using Column = std::array<float, 6>;

MotionFilterParameters from_column(const Column& c) { return {c[0], c[1], c[2], c[3], c[4], c[5]}; }

void make_parameters(FilterParameters* self, float peaks_prominence, const Column& walk,
                     const Column& run, float bias, const std::array<float, kCueCount>& weights,
                     const std::array<float, 3>& oxygen) {
  new (self) FilterParameters{peaks_prominence,
                              from_column(walk),
                              from_column(run),
                              {bias, {}},
                              {oxygen[0], oxygen[1], oxygen[2]}};
  std::copy(weights.begin(), weights.end(), self->confidence.weights);
}

template <void (*kTransform)(float*, int)>
Output<float> transformed(const Input<float, 1>& input) {
  const size_t size = input.shape(0);
  if (size < 64 || size > kLargestFft || (size & (size - 1)) != 0) {
    throw nb::value_error("the size must be 64, 128, 256 or 512");
  }
  std::vector<float> data(input.data(), input.data() + size);
  kTransform(data.data(), static_cast<int>(size));
  return to_numpy(std::move(data), {size});
}

// A row for each second: the rate, the confidence, its ceiling and the cues. `schedule` holds the
// estimator of each second, and its last entry stands from then on. A tracker reports
// `tracked_bpm`.
Output<float> run_paper_estimators(const Samples& samples, const FilterParameters& parameters,
                                   const std::vector<uint8_t>& schedule, float tracked_bpm) {
  if (schedule.empty()) throw nb::value_error("the schedule is empty");
  constexpr size_t kColumns = 3 + kCueCount;
  std::vector<float> rows(samples.whole_seconds() * kColumns);
  PaperEstimators paper;
  size_t second = 0;
  for_each_second(samples, [&](const SignalHistory& history) {
    const auto which = static_cast<Estimator>(schedule[std::min(second, schedule.size() - 1)]);
    if (which > Estimator::kRun) {
      paper.follow(tracked_bpm);
    } else {
      const RateEstimate estimate = paper.step(which, parameters, history, 0);
      float* row = &rows[second * kColumns];
      row[0] = estimate.bpm;
      row[1] = estimate.confidence;
      row[2] = paper.cues().ambiguous ? kAmbiguousConfidence : 1.0F;
      std::copy_n(paper.cues().values, kCueCount, row + 3);
    }
    ++second;
  });
  return to_numpy(std::move(rows), {second, kColumns});
}

Output<float> padded_spectrum(const Input<float, 1>& samples) {
  const int length = static_cast<int>(samples.shape(0));
  if (length < kLargestFft / 4 || length > kLargestFft / 2 || length % 2 != 0) {
    throw nb::value_error("the size must be even, from 128 to 256");
  }
  std::vector<float> spectrum(kLargestFft);
  padded_real_fft(samples.data(), length, spectrum.data());
  return to_numpy(std::move(spectrum), {size_t{kLargestFft}});
}

}  // namespace

void bind_filters(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<FilterParameters>(module, "FilterParameters")
      .def("__init__", &make_parameters, "peaks_prominence"_a, "walk"_a, "run"_a,
           "confidence_bias"_a, "confidence_weights"_a, "oxygen"_a);
  module.def("maxim_oxygen_curve", [] {
    return std::array<float, 3>{kMaximOxygenCurve.a, kMaximOxygenCurve.b, kMaximOxygenCurve.c};
  });
  module.def("real_fft", &transformed<real_fft>, "samples"_a);
  module.def("padded_real_fft", &padded_spectrum, "samples"_a);
  module.def("inverse_real_fft", &transformed<inverse_real_fft>, "packed"_a);
  module.def("run_paper_estimators", &run_paper_estimators, "samples"_a, "parameters"_a,
             "schedule"_a, "tracked_bpm"_a = 0.0F);
}

}  // namespace steadybeat
