#include <cstring>

#include "boards/nano33ble/parts.h"

#include <ArduinoBLE.h>
#include <utility/HCI.h>

namespace steadybeat {
namespace nano {
namespace {

// ArduinoBLE waits for ever while the controller's buffers are all in flight, and does not count
// them as free after a disconnection. Both counts are private, but an explicit instantiation may
// name a private member. A version of the library without them will not compile.
using HciCount = uint8_t HCIClass::*;
uint8_t& packets_in_flight();
uint8_t buffer_count();

template <HciCount kInFlight, HciCount kBuffers>
struct HciCounts {
  friend uint8_t& packets_in_flight() { return HCI.*kInFlight; }
  friend uint8_t buffer_count() { return HCI.*kBuffers; }
};
template struct HciCounts<&HCIClass::_pendingPkt, &HCIClass::_maxPkt>;

// In 1.25 ms. Left to choose, a host may take 50 ms, which is too slow for raw samples.
constexpr uint16_t kShortestInterval = 12;
constexpr uint16_t kLongestInterval = 24;

// Advertising stops during a connection, so there is never a second one.
void on_disconnection(BLEDevice /*central*/) { packets_in_flight() = 0; }

class ArduinoRadio final : public Radio {
 public:
  ArduinoRadio() {
    for (int i = 0; i < kCharacteristicCount; ++i) {
      const CharacteristicSpec& spec = kCharacteristics[i];
      characteristics_[i] = new BLECharacteristic(spec.uuid, spec.notifies ? BLENotify : BLERead,
                                                  static_cast<int>(kLongestValue));
    }
  }

  bool start(const char* name) override {
    if (!begun_) {
      if (BLE.begin() == 0) return false;
      begun_ = true;
      add_services();
      BLE.setDeviceName(name);
      BLE.setLocalName(name);
      BLE.setAppearance(kHeartRateSensorAppearance);
      BLE.setAdvertisedServiceUuid(kAdvertisedService);
      BLE.setConnectionInterval(kShortestInterval, kLongestInterval);
      BLE.setPairable(Pairable::NO);  // a bond would break at the next restart: no keys are kept
      BLE.setEventHandler(BLEDisconnected, on_disconnection);
    }
    return BLE.advertise() != 0;
  }

  bool recover() override {
    packets_in_flight() = 0;
    // The library advertises again by itself once the link is down.
    return BLE.connected() ? BLE.disconnect() : BLE.advertise() != 0;
  }

  void poll() override { BLE.poll(); }

  void set_value(Characteristic which, const uint8_t* bytes, size_t length) override {
    find(which).writeValue(bytes, static_cast<int>(length));
  }

  bool is_connected() override { return BLE.connected(); }
  bool is_subscribed(Characteristic which) override { return find(which).subscribed(); }

  // One buffer is left for the answers that poll() sends, which would otherwise wait too.
  bool has_room() override {
    return packets_in_flight() == 0 || packets_in_flight() + 1 < buffer_count();
  }

  void notify(Characteristic which, const uint8_t* bytes, size_t length) override {
    set_value(which, bytes, length);
  }

 private:
  BLECharacteristic& find(Characteristic which) {
    return *characteristics_[static_cast<int>(which)];
  }

  void add_services() {
    for (int i = 0; i < kCharacteristicCount;) {
      const char* uuid = kCharacteristics[i].service;
      BLEService service(uuid);  // a handle; the library keeps the service itself
      for (; i < kCharacteristicCount && std::strcmp(kCharacteristics[i].service, uuid) == 0; ++i) {
        service.addCharacteristic(*characteristics_[i]);
      }
      BLE.addService(service);
    }
  }

  BLECharacteristic* characteristics_[kCharacteristicCount];
  bool begun_ = false;
};

}  // namespace

Radio& radio() {
  static ArduinoRadio instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat
