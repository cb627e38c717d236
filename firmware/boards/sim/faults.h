// What can go wrong with the simulated device. docs/simulator.md explains each amount.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "app/board.h"

namespace steadybeat {
namespace sim {

enum class Fault : uint8_t {
  kPulseUnplugged,
  kPulseBrownOut,
  kPulseWrongChip,
  kPulseClockError,
  kPulseFalseOverflow,
  kPulseFifoReadOnly,
  kPulseLatchUp,
  kPulseBusHeld,
  kImuUnplugged,
  kImuBrownOut,
  kImuWrongChip,
  kImuClockError,
  kImuBusHeld,
  kSwappedLeds,
  kOffSkin,
  kOnDesk,
  kLampAt100Hz,
  kLampAt120Hz,
  kSunlight,
  kLightChange,
  kRedLightChange,
  kBusErrors,
  kShortReads,
  kStuckBus,
  kStall,
  kRadioJam,
  kRadioBlock,
  kRadioDead,
  kRadioHangsAtStart,
  kRadioFade,
  kRadioLeak,
  kRadioMiscount,
  kPeerInterval,
  kPeerPacketsPerEvent,
  kPeerRefuses,
  kRadioCrash,
  kUsbCrash,
  kRtosCrash,
  kUsbUnread,
  kFlashWorn,
  kLogPageWorn,
  kPowerCut,
  kPowerCutInWrite,
};

struct FaultSpec {
  const char* name;
  double lowest;
  double highest;
};

// In the order of the enum.
constexpr FaultSpec kFaults[] = {
    {"pulse_unplugged", 0, 1},
    {"pulse_brown_out", 0, 1},
    {"pulse_wrong_chip", 0, 1},
    {"pulse_clock_error", -0.1, 0.1},
    {"pulse_false_overflow", 0, 31},
    {"pulse_fifo_read_only", 0, 1},
    {"pulse_latch_up", 0, 1},
    {"pulse_bus_held", 0, 2},
    {"imu_unplugged", 0, 1},
    {"imu_brown_out", 0, 1},
    {"imu_wrong_chip", 0, 1},
    {"imu_clock_error", -0.1, 0.1},
    {"imu_bus_held", 0, 2},
    {"swapped_leds", 0, 1},
    {"off_skin", 0, 1},
    {"on_desk", 0, 1},
    {"lamp_100hz", 0, 100000},
    {"lamp_120hz", 0, 100000},
    {"sunlight", 0, 1},
    {"light_change", -1, 100},
    {"red_light_change", -1, 100},
    {"bus_errors", 0, 1},
    {"short_reads", 0, 1},
    {"stuck_bus", 0, 1000},
    {"stall", 0, 3600},
    {"radio_jam", 0, 1},
    {"radio_block", 0, 1},
    {"radio_dead", 0, 1},
    {"radio_hangs_at_start", 0, 1},
    {"radio_fade", 0, 3600},
    {"radio_leak", 0, 1},
    {"radio_miscount", 0, 1},
    {"peer_interval", 0, 500},
    {"peer_packets_per_event", 0, 16},
    {"peer_refuses", 0, 1},
    {"radio_crash", 0, 1},
    {"usb_crash", 0, 1},
    {"rtos_crash", 0, 1},
    {"usb_unread", 0, 1},
    {"flash_worn", 0, 1},
    {"log_page_worn", 0, kLogPages},
    {"power_cut", 0, 1},
    {"power_cut_in_write", 0, 1000000},
};
constexpr size_t kFaultCount = static_cast<size_t>(Fault::kPowerCutInWrite) + 1;
static_assert(sizeof kFaults / sizeof kFaults[0] == kFaultCount, "a row for each fault");

// An amount of zero is no fault.
class Faults {
 public:
  void set(Fault fault, double amount) { amounts_[static_cast<size_t>(fault)] = amount; }
  double amount(Fault fault) const { return amounts_[static_cast<size_t>(fault)]; }
  bool has(Fault fault) const { return amount(fault) != 0; }

  // For a fault that happens once.
  double take(Fault fault) {
    const double taken = amount(fault);
    set(fault, 0);
    return taken;
  }

  // For a fault whose amount is a chance. Every run draws the same numbers.
  bool strikes(Fault fault) { return has(fault) && random() < amount(fault); }
  double random() {
    state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
    return static_cast<double>(state_ >> 32) / 4294967296.0;
  }

 private:
  std::array<double, kFaultCount> amounts_ = {};
  uint64_t state_ = 1;
};

}  // namespace sim
}  // namespace steadybeat
