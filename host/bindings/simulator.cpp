#include "boards/sim/simulator.h"

#include <nanobind/stl/string.h>

#include <memory>

#include "activity.h"
#include "filters.h"
#include "policy.h"
#include "samples.h"
#include "tracker.h"

namespace steadybeat {
namespace {

sim::Track to_track(const SensorSamples& sensor) {
  sim::Track track;
  for (size_t row = 0; row < sensor.time_us.shape(0); ++row) {
    track.add(sensor.time_us(row),
              {{sensor.values(row, 0), sensor.values(row, 1), sensor.values(row, 2)}});
  }
  return track;
}

sim::Tracks to_tracks(const Samples& samples) {
  sim::Tracks tracks;
  for (size_t row = 0; row < samples.ppg.time_us.shape(0); ++row) {
    tracks.add_ppg(samples.ppg.time_us(row), &samples.ppg.values(row, 0), samples.layout);
  }
  for (size_t i = 0; i < tracks.motion.size(); ++i) {
    tracks.motion[i] = to_track(samples.motion[i]);
  }
  return tracks;
}

nb::bytes to_bytes(const std::string& bytes) { return nb::bytes(bytes.data(), bytes.size()); }

Characteristic characteristic(int index) {
  if (index < 0 || index >= kCharacteristicCount) throw nb::index_error("no such characteristic");
  return static_cast<Characteristic>(index);
}

// The shipped image with other defaults, in which a user's models take the places of those that
// the defaults choose. The models must outlive it.
struct UserImage {
  explicit UserImage(const nb::bytes& defaults) {
    if (!decode_settings(static_cast<const uint8_t*>(defaults.data()), defaults.size(),
                         image.defaults)) {
      throw nb::value_error("no such settings");
    }
  }

  void use(const OwnedPolicy& policy, const OwnedActivityModel& activity,
           const FilterParameters& filters, const TrackerModel& tracker) {
    const ActivityModel model = activity.model();
    input = model.input;
    network = std::make_unique<DenseEvaluator>(model.layers, model.layer_count);
    image.policies[static_cast<int>(image.defaults.policy)] = &policy.policy();
    image.filters[static_cast<int>(image.defaults.placement)] = &filters;
    image.tracker = &tracker;
    image.activity_input = &input;
    image.activity_network = network.get();
  }

  Image image = sim::shipped_image();
  ActivityInput input = *image.activity_input;
  std::unique_ptr<DenseEvaluator> network;
};

void bind_links(nb::class_<sim::Simulator>& simulator) {
  using sim::Simulator;
  simulator.def("serial_open", [](Simulator& self, bool open) { self.serial().set_open(open); })
      .def("serial_write",
           [](Simulator& self, const nb::bytes& data) {
             self.serial().send({data.c_str(), data.size()});
           })
      .def("serial_read", [](Simulator& self) { return to_bytes(self.serial().receive()); })
      .def("radio_name", [](Simulator& self) { return to_bytes(self.radio().name()); })
      .def("radio_connect", [](Simulator& self, bool on) { self.radio().connect(on); })
      .def("radio_subscribe", [](Simulator& self, int index,
                                 bool on) { self.radio().subscribe(characteristic(index), on); })
      .def("radio_read",
           [](Simulator& self, int index) {
             return to_bytes(self.radio().value(characteristic(index)));
           })
      .def("radio_notifications",
           [](Simulator& self) { return to_bytes(self.radio().take_notifications()); });
}

}  // namespace

// Every call keeps the interpreter's lock, so threads may share a simulator.
void bind_simulator(nb::module_& module) {
  using nb::literals::operator""_a;
  using sim::Simulator;

  module.def("fault_ranges", [] {
    nb::typed<nb::dict, nb::str, nb::typed<nb::tuple, float, float>> ranges;
    for (const sim::FaultSpec& fault : sim::kFaults) {
      ranges[fault.name] = nb::make_tuple(fault.lowest, fault.highest);
    }
    return ranges;
  });

  nb::class_<UserImage>(module, "Image")
      .def(nb::init<const nb::bytes&>(), "defaults"_a)
      .def("use", &UserImage::use, "policy"_a, "activity"_a, "filters"_a, "tracker"_a,
           nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>(),
           nb::keep_alive<1, 5>());

  nb::class_<Simulator> simulator(module, "Simulator");
  simulator
      .def(
          "__init__",
          [](Simulator* self, const Samples& samples, const UserImage& image, bool has_bmi270,
             bool loop, uint32_t counter_start_us) {
            new (self)
                Simulator(to_tracks(samples), image.image, {has_bmi270, loop, counter_start_us});
          },
          "samples"_a, "image"_a, "has_bmi270"_a, "loop"_a, "counter_start_us"_a,
          nb::keep_alive<1, 3>())
      .def("run_until", &Simulator::run_until, "time_us"_a)
      .def("inject", &Simulator::inject, "fault"_a, "amount"_a)
      .def("probe", [](Simulator& self, const std::string& name) {
        double value = 0;
        if (!self.probe(name, value)) throw nb::key_error(name.c_str());
        return value;
      });
  bind_links(simulator);
}

}  // namespace steadybeat
