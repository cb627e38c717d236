// What the files of the Python module share. Each binds one folder of the firmware.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace steadybeat {

namespace nb = nanobind;

template <typename T, size_t kDimensions>
using Input = nb::ndarray<const T, nb::ndim<kDimensions>, nb::c_contig, nb::device::cpu>;

template <typename T>
using Output = nb::ndarray<nb::numpy, T>;

// Hands a vector's storage to NumPy.
template <typename T>
Output<T> to_numpy(std::vector<T> values, std::initializer_list<size_t> shape) {
  auto* owned = new std::vector<T>(std::move(values));
  const nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return Output<T>(owned->data(), shape, owner);
}

void bind_samples(nb::module_& module);
void bind_activity(nb::module_& module);
void bind_policy(nb::module_& module);
void bind_beats(nb::module_& module);
void bind_filters(nb::module_& module);
void bind_tracker(nb::module_& module);
void bind_pipeline(nb::module_& module);
void bind_simulator(nb::module_& module);

}  // namespace steadybeat
