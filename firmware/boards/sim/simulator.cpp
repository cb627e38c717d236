#include "boards/sim/simulator.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "app/built_image.h"

namespace steadybeat {
namespace sim {

Image shipped_image() {
  static DenseEvaluator network(generated::kActivityModel.layers,
                                generated::kActivityModel.layer_count);
  return built_image(network);
}

Simulator::Firmware::Firmware(Simulator& on)
    : lsm9ds1(on.imu_bus_),
      bmi270(on.imu_bus_, on.bmi270_),
      application({on.machine_, on.pulse_bus_, on.has_bmi270_ ? static_cast<Imu&>(bmi270) : lsm9ds1,
                   on.radio_, on.serial_, on.flash_, on.machine_, &on.log_flash_},
                  on.image_) {
  application.start();
}

Simulator::Simulator(Tracks tracks, const Image& image, const Options& options)
    : image_(image),
      has_bmi270_(options.has_bmi270),
      wearer_(std::move(tracks), image.defaults.placement, options.loop),
      machine_(BoardModel::kSimulator, options.counter_start_us),
      max30102_(machine_, wearer_),
      lsm9ds1_(machine_, wearer_),
      bmi270_(machine_, wearer_),
      imu_(has_bmi270_ ? static_cast<ImuModel&>(bmi270_) : lsm9ds1_),
      pulse_bus_(machine_, max30102_),
      imu_bus_(machine_, imu_),
      radio_(machine_),
      serial_(machine_),
      flash_(machine_),
      log_flash_(machine_) {}

void Simulator::run_until(int64_t time_us) {
  Faults& faults = machine_.faults;
  while (machine_.now_us() < time_us) {
    if (faults.take(Fault::kPowerCut) != 0) machine_.halt(ResetReason::kPowerOn);
    if (faults.has(Fault::kStuckBus)) {
      const auto pulses = static_cast<int>(std::ceil(faults.take(Fault::kStuckBus)));
      pulse_bus_.stick(pulses);
      imu_bus_.stick(pulses);
    }
    if (!machine_.halted()) {
      if (!firmware_) firmware_ = std::make_unique<Firmware>(*this);
      firmware_->application.run_once();
    }
    if (machine_.halted()) reset();
    max30102_.catch_up();
    imu_.catch_up();
  }
}

// The sensors run on through a reset, unless they lose power too.
void Simulator::reset() {
  ++resets_;
  firmware_.reset();
  radio_.power_off();
  serial_.power_off();
  log_flash_.power_off();
  if (machine_.reset_reason() == ResetReason::kPowerOn) {
    max30102_.power_on();
    imu_.power_on();
  }
  machine_.boot();
}

bool Simulator::inject(const std::string& fault, double amount) {
  for (size_t i = 0; i < kFaultCount; ++i) {
    if (fault != kFaults[i].name) continue;
    if (!(amount >= kFaults[i].lowest && amount <= kFaults[i].highest)) return false;
    machine_.faults.set(static_cast<Fault>(i), amount);
    return true;
  }
  return false;
}

bool Simulator::probe(const std::string& name, double& value) {
  const auto& erasures = log_flash_.contents.erasures;
  const std::pair<const char*, double> probes[] = {
      {"time_s", 1e-6 * static_cast<double>(machine_.now_us())},
      {"asleep_s", 1e-6 * static_cast<double>(machine_.asleep_us())},
      {"resets", resets_},
      {"led_colour", static_cast<int>(machine_.last_blink())},
      {"pulse_samples", max30102_.samples_made()},
      {"pulse_sampling_s", max30102_.sampling_s()},
      {"bus_s", 1e-6 * static_cast<double>(pulse_bus_.busy_us() + imu_bus_.busy_us())},
      {"pulse_led_charge_mc", max30102_.led_charge_mc()},
      {"red_led_ma", max30102_.red_led_ma()},
      {"red_led_charge_mc", max30102_.red_led_charge_mc()},
      {"imu_samples", imu_.samples_made()},
      {"gyroscope_on", imu_.gyroscope_is_on()},
      {"magnetometer_on", imu_.magnetometer_is_on()},
      {"flash_erasures", flash_.erasures()},
      {"log_erasures", std::accumulate(erasures.begin(), erasures.end(), 0)},
      {"longest_stall_ms", 1e-3 * static_cast<double>(machine_.longest_stall_us())},
      {"serial_open", serial_.is_open()},
  };
  for (const auto& probe : probes) {
    if (name != probe.first) continue;
    value = probe.second;
    return true;
  }
  return radio_.probe(name, value);
}

Reading Simulator::last_reading() const {
  return firmware_ ? firmware_->application.last_reading() : Reading();
}

}  // namespace sim
}  // namespace steadybeat
