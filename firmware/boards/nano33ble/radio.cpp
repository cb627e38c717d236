#include <cstring>

#include "app/bytes.h"
#include "boards/nano33ble/parts.h"

#include <ArduinoBLE.h>
#include <utility/ATT.h>
#include <utility/HCI.h>

namespace steadybeat {
namespace nano {
namespace {

// ArduinoBLE waits for ever while the controller's buffers are all in flight, and does not itself
// free them at a disconnection. Both counts are private, but an explicit instantiation may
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

// poll() would wait for a buffer too. A peer has at most one request open for attributes, and one
// for pairing or signalling.
constexpr int kBuffersForAnswers = 2;

constexpr uint8_t kParameterUpdateRequest = 0x12;
constexpr uint32_t kIntervalUnitUs = 1250;
constexpr uint32_t kTimeoutUnitMs = 10;

uint32_t unacknowledged = 0;
bool dropped_in_last_poll = false;

void give_up_packets() {
  unacknowledged += packets_in_flight();
  packets_in_flight() = 0;
}

// Advertising stops during a connection, so there is never a second one.
void on_disconnection(BLEDevice /*central*/) {
  give_up_packets();
  dropped_in_last_poll = true;
}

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
      BLEAdvertisingData advertisement;  // a begin() that fails clears the library's own flags
      advertisement.setFlags(BLEFlagsGeneralDiscoverable | BLEFlagsBREDRNotSupported);
      BLE.setAdvertisingData(advertisement);
      BLE.setDeviceName(name);
      BLE.setLocalName(name);
      BLE.setAppearance(kHeartRateSensorAppearance);
      BLE.setAdvertisedServiceUuid(kAdvertisedService);
      BLE.setPairable(Pairable::NO);  // a bond would break at the next restart: no keys are kept
      BLE.setEventHandler(BLEDisconnected, on_disconnection);
    }
    return BLE.advertise() != 0;
  }

  bool recover() override {
    give_up_packets();
    // The library advertises again by itself once the link is down.
    return BLE.connected() ? BLE.disconnect() : BLE.advertise() != 0;
  }

  void poll() override {
    dropped_in_last_poll = false;
    BLE.poll();
  }

  void set_value(Characteristic which, const uint8_t* bytes, size_t length) override {
    find(which).writeValue(bytes, static_cast<int>(length));
  }

  // BLE.connected() would poll.
  bool is_connected() override { return ATT.connected() && !dropped_in_last_poll; }
  bool is_subscribed(Characteristic which) override { return find(which).subscribed(); }

  bool has_room() override {
    return packets_in_flight() == 0 || packets_in_flight() + kBuffersForAnswers < buffer_count();
  }

  void notify(Characteristic which, const uint8_t* bytes, size_t length) override {
    set_value(which, bytes, length);
  }

  // The library can ask only as a connection begins.
  void request_parameters(const ConnectionParameters& parameters) override {
    request_number_ = request_number_ % UINT8_MAX + 1;  // zero is not allowed
    Bytes<12> request;
    request.put(kParameterUpdateRequest);
    request.put(request_number_);
    request.put(8, 2);  // the bytes that follow
    request.put(parameters.shortest_interval_ms * 1000U / kIntervalUnitUs, 2);
    request.put(parameters.longest_interval_ms * 1000U / kIntervalUnitUs, 2);
    request.put(0, 2);  // the latency
    request.put(parameters.supervision_timeout_ms / kTimeoutUnitMs, 2);
    for (uint16_t handle = 0; handle < kRadioConnections; ++handle) {
      if (!ATT.connected(handle)) continue;
      HCI.sendAclPkt(handle, SIGNALING_CID, sizeof request.data, request.data);
      return;
    }
  }

  uint32_t lost_packets() override { return unacknowledged; }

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
  uint8_t request_number_ = 0;
  bool begun_ = false;
};

}  // namespace

Radio& radio() {
  static ArduinoRadio instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat
