#include "samples.h"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

namespace steadybeat {
namespace {

using SensorArrays = std::pair<Input<int64_t, 1>, Input<float, 2>>;

SensorSamples checked(const SensorArrays& arrays, size_t fewest_columns, size_t most_columns) {
  const size_t columns = arrays.second.shape(1);
  if (arrays.first.shape(0) != arrays.second.shape(0) || columns < fewest_columns ||
      columns > most_columns) {
    throw nb::value_error("a sensor's values do not match its times or its channels");
  }
  return {arrays.first, arrays.second};
}

PpgLayout layout_of(const SensorSamples& ppg, const std::vector<uint8_t>& lights) {
  PpgLayout layout = {static_cast<int>(ppg.values.shape(1)), {}};
  for (size_t c = 0; c < lights.size(); ++c) {
    if (c >= ppg.values.shape(1) || lights[c] > static_cast<uint8_t>(Light::kGreen)) {
      throw nb::value_error("the lights do not match the channels");
    }
    layout.lights[c] = static_cast<Light>(lights[c]);
  }
  return layout;
}

void make_samples(Samples* self, const SensorArrays& ppg, const SensorArrays& acc_g,
                  const SensorArrays& gyro_dps, const SensorArrays& mag, int64_t last_time_us,
                  const std::vector<uint8_t>& lights) {
  if (last_time_us < 0) throw nb::value_error("times count from the first sample");
  const SensorSamples light = checked(ppg, 1, kMaxPpgChannels);
  new (self) Samples{
      light,
      {checked(acc_g, kAxes, kAxes), checked(gyro_dps, kAxes, kAxes), checked(mag, kAxes, kAxes)},
      last_time_us,
      layout_of(light, lights)};
}

// The PPG channels and then the three acceleration axes, as the estimators see them.
Output<float> resample(const Samples& samples) {
  const int channels = samples.layout.channels;
  const size_t columns = channels + kAxes;
  std::vector<float> grid;
  int32_t done = 0;
  for_each_second(samples, [&](const SignalHistory& history) {
    const int fresh = history.end() - done;
    grid.resize(history.end() * columns);
    float column[kLongestWindow];
    for (int c = 0; c < channels + kAxes; ++c) {
      if (c < channels) {
        history.read_ppg(c, fresh, column);
      } else {
        history.read_motion(MotionSensor::kAccelerometer, c - channels, fresh, column);
      }
      for (int i = 0; i < fresh; ++i) grid[(done + i) * columns + c] = column[i];
    }
    done = history.end();
  });
  return to_numpy(std::move(grid), {static_cast<size_t>(done), columns});
}

// For each whole second, the grid index at which its windows end.
Output<int32_t> window_ends(const Samples& samples) {
  std::vector<int32_t> ends;
  for_each_second(samples, [&](const SignalHistory& history) { ends.push_back(history.end()); });
  return to_numpy(std::move(ends), {samples.whole_seconds()});
}

}  // namespace

void bind_samples(nb::module_& module) {
  using nb::literals::operator""_a;
  module.attr("GRID_RATE_HZ") = kGridRateHz;
  module.attr("GRID_OFFSET_US") = kGridOffsetUs;
  nb::class_<Samples>(module, "Samples")
      .def("__init__", &make_samples, "ppg"_a, "acc_g"_a, "gyro_dps"_a, "mag"_a, "last_time_us"_a,
           "lights"_a)
      .def("resample", &resample)
      .def("window_ends", &window_ends);
}

}  // namespace steadybeat
