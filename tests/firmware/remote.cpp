// The methods of `_core.Simulator` as lines on standard input, so that the tests can drive a build
// with sanitizers. Bytes are in hexadecimal, and each command is answered with one line.
#include <cstdio>
#include <iostream>
#include <memory>

#include "boards/sim/simulator.h"
#include "standard_input.h"

using steadybeat::Characteristic;
using steadybeat::sim::Simulator;

namespace {

std::string next_bytes() {
  const auto hex = next<std::string>();  // after an "x"
  std::string bytes;
  for (size_t i = 1; i < hex.size(); i += 2) {
    bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
  }
  return bytes;
}

void print_bytes(const std::string& bytes) {
  std::putchar('x');
  for (const char byte : bytes) std::printf("%02x", static_cast<unsigned char>(byte));
}

// A count, and then the times and the values as they lie in memory.
template <typename Add>
void next_samples(Add add) {
  const auto count = next<size_t>();
  std::cin.ignore();
  std::vector<int64_t> time_us(count);
  std::vector<steadybeat::sim::Vector> values(count);
  std::cin.read(reinterpret_cast<char*>(time_us.data()), count * sizeof time_us[0]);
  std::cin.read(reinterpret_cast<char*>(values.data()), count * sizeof values[0]);
  for (size_t i = 0; i < count; ++i) add(time_us[i], values[i]);
}

steadybeat::sim::Tracks next_tracks() {
  using steadybeat::sim::Vector;
  steadybeat::PpgLayout layout = {steadybeat::kMaxPpgChannels, {}};
  for (auto& light : layout.lights) light = static_cast<steadybeat::Light>(next<int>());
  steadybeat::sim::Tracks tracks;
  next_samples(
      [&](int64_t at_us, const Vector& ppg) { tracks.add_ppg(at_us, ppg.data(), layout); });
  for (auto& track : tracks.motion) {
    next_samples([&](int64_t at_us, const Vector& xyz) { track.add(at_us, xyz); });
  }
  return tracks;
}

std::unique_ptr<Simulator> next_simulator() {
  steadybeat::Image image = steadybeat::sim::shipped_image();
  const std::string defaults = next_bytes();
  steadybeat::decode_settings(reinterpret_cast<const uint8_t*>(defaults.data()), defaults.size(),
                              image.defaults);
  const steadybeat::sim::Options options = {next<bool>(), next<bool>(), next<uint32_t>()};
  return std::make_unique<Simulator>(next_tracks(), image, options);
}

void obey(const std::string& command, Simulator& simulator) {
  if (command == "run_until") {
    simulator.run_until(next<int64_t>());
  } else if (command == "inject") {
    const auto fault = next<std::string>();
    std::printf("%d", simulator.inject(fault, next<double>()));
  } else if (command == "probe") {
    double value = 0;
    if (simulator.probe(next<std::string>(), value)) std::printf("%.17g", value);
  } else if (command == "serial_open") {
    simulator.serial().set_open(next<bool>());
  } else if (command == "serial_write") {
    simulator.serial().send(next_bytes());
  } else if (command == "serial_read") {
    print_bytes(simulator.serial().receive());
  } else if (command == "radio_name") {
    print_bytes(simulator.radio().name());
  } else if (command == "radio_connect") {
    simulator.radio().connect(next<bool>());
  } else if (command == "radio_subscribe") {
    const auto which = static_cast<Characteristic>(next<int>());
    simulator.radio().subscribe(which, next<bool>());
  } else if (command == "radio_read") {
    print_bytes(simulator.radio().value(static_cast<Characteristic>(next<int>())));
  } else if (command == "radio_notifications") {
    print_bytes(simulator.radio().take_notifications());
  } else {
    std::abort();
  }
}

}  // namespace

int main() {
  const std::unique_ptr<Simulator> simulator = next_simulator();
  for (std::string command; std::cin >> command;) {
    obey(command, *simulator);
    std::putchar('\n');
    std::fflush(stdout);
  }
}
