// The board's radio and crash files on this computer, over fakes with the habits of ArduinoBLE, its
// controller and Mbed OS. The arguments are steps, and each prints what a peer or a debugger sees.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "boards/nano33ble/parts.h"

// After the standard library.
#include <ArduinoBLE.h>
#include <bb_api.h>
#include <ll_init_api.h>
#include <mbed.h>
#include <mbed_fault_handler.h>
#include <utility/ATT.h>
#include <utility/HCI.h>
#include <wsf_types.h>

extern "C" {
uint32_t __wrap_LlInitControllerInit(LlInitRtCfg_t* settings);
void __wrap_wsfOsDispatcher();
void __wrap_wait_us(int duration_us);
void __wrap_wsf_mbed_ble_signal_event();
void __wrap_mbed_fault_handler(uint32_t type, const mbed_fault_context_t* context);
int32_t __wrap_flash_erase_sector(flash_t* flash, uint32_t address);
int32_t __wrap_flash_program_page(flash_t*, uint32_t address, const uint8_t*, uint32_t length);
mbed_error_status_t mbed_error(mbed_error_status_t, const char*, unsigned, const char*, int);
}

namespace {

constexpr int kControllersConnections = 4;
constexpr uint32_t kHardFault = 3;
constexpr uint32_t kFirstInterrupt = 16;

HCIClass hci;
ATTClass att;
BLELocalDevice ble;
const LlRtCfg_t* controller = nullptr;
void (*on_disconnection)(BLEDevice) = nullptr;
uint8_t advertised_flags = BLEFlagsGeneralDiscoverable | BLEFlagsBREDRNotSupported;
std::string advertised_service;
int held_packets = 0;
bool begin_fails = false;
bool is_linked = false;
bool link_is_replaced = false;

char threads[3];  // the loop's, the radio's and another
osThreadId_t thread = &threads[0];
uint32_t exception = 0;
bool has_work = false;
int signals_in_sleep = 0;
int critical_sections = 0;
int event_left_ms = 0;
int waited_ms = 0;

int32_t stall() {
  std::printf("waited=%d ", waited_ms);
  if (event_left_ms > 0) std::printf("in_event ");
  if (critical_sections == 0) std::printf("interruptible ");
  waited_ms = 0;
  return 0;
}

}  // namespace

HCIClass& HCI = hci;
ATTClass& ATT = att;
BLELocalDevice& BLE = ble;

struct FakeLibrary {
  static uint8_t& buffers() { return hci._maxPkt; }
  static uint8_t& in_flight() { return hci._pendingPkt; }
};

int HCIClass::sendAclPkt(uint16_t /*handle*/, uint8_t channel, uint8_t length, void* bytes) {
  if (_pendingPkt >= _maxPkt) std::printf("blocked ");
  ++_pendingPkt;
  if (held_packets == controller->numTxBufs) return std::printf("vanished ");
  ++held_packets;
  if (channel != SIGNALING_CID) return 0;
  for (int i = 0; i < length; ++i) std::printf("%02x", static_cast<uint8_t*>(bytes)[i]);
  return std::printf(" ");
}

bool ATTClass::connected() const { return is_linked; }
bool ATTClass::connected(uint16_t handle) const { return is_linked && handle == 0; }

int BLELocalDevice::begin() {
  static const LlRtCfg_t arduinos = {5, 4};
  LlInitRtCfg_t settings = {&arduinos};
  __wrap_LlInitControllerInit(&settings);
  FakeLibrary::buffers() = controller->numTxBufs;
  if (begin_fails) advertised_flags = 0;
  return !begin_fails;
}

void BLELocalDevice::poll() {
  if (link_is_replaced) on_disconnection({});
  link_is_replaced = false;
}

int BLELocalDevice::advertise() {
  return std::printf("flags=%d service=%s ", advertised_flags, advertised_service.c_str());
}

void BLELocalDevice::setAdvertisingData(BLEAdvertisingData& data) {
  advertised_flags = data.flags;
  advertised_service.clear();
}

bool BLELocalDevice::setAdvertisedServiceUuid(const char* uuid) {
  advertised_service = uuid;
  return true;
}

void BLELocalDevice::setEventHandler(BLEDeviceEvent, void (*handler)(BLEDevice)) {
  on_disconnection = handler;
}

bool BLELocalDevice::connected() const { return is_linked; }
bool BLELocalDevice::disconnect() { return true; }
void BLELocalDevice::addService(BLEService&) {}
bool BLELocalDevice::setLocalName(const char*) { return true; }
void BLELocalDevice::setDeviceName(const char*) {}
void BLELocalDevice::setAppearance(uint16_t) {}
void BLELocalDevice::setPairable(uint8_t) {}
bool BLEAdvertisingData::setFlags(uint8_t value) { return (flags = value) != 0; }
BLEService::BLEService(const char*) {}
void BLEService::addCharacteristic(BLECharacteristic&) {}
BLECharacteristic::BLECharacteristic(const char*, uint16_t, int) {}
bool BLECharacteristic::subscribed() { return true; }
int BLECharacteristic::writeValue(const uint8_t*, int) { return hci.sendAclPkt(0, 4, 0, nullptr); }

bool core_util_is_isr_active() { return exception != 0; }
bool core_util_are_interrupts_enabled() { return critical_sections == 0; }
void core_util_critical_section_enter() { ++critical_sections; }
void core_util_critical_section_exit() { --critical_sections; }

// An event needs its interrupts in order to end.
void delay(unsigned long duration_ms) {
  waited_ms += duration_ms;
  if (critical_sections == 0) event_left_ms -= duration_ms;
}

uint32_t __get_IPSR() { return exception; }
osThreadId_t rtos::ThisThread::get_id() { return thread; }
uint32_t rtos::EventFlags::set(uint32_t) { return std::printf("woken "); }

uint32_t rtos::EventFlags::wait_any_for(uint32_t, std::chrono::milliseconds limit) {
  std::printf("sleeps=%d ", static_cast<int>(limit.count()));
  for (; signals_in_sleep > 0; --signals_in_sleep) __wrap_wsf_mbed_ble_signal_event();
  return 0;
}

extern "C" {
uint32_t __real_LlInitControllerInit(LlInitRtCfg_t* settings) {
  controller = settings->pLlRtCfg;
  return 0;
}
BbOpDesc_t* BbGetCurrentBod() {
  return event_left_ms > 0 ? reinterpret_cast<BbOpDesc_t*>(&event_left_ms) : nullptr;
}
int32_t __real_flash_erase_sector(flash_t*, uint32_t) { return stall(); }
int32_t __real_flash_program_page(flash_t*, uint32_t, const uint8_t*, uint32_t) { return stall(); }
bool_t wsfOsReadyToSleep() { return !has_work; }
void __real_wsfOsDispatcher() {}
void __real_wait_us(int) { std::printf("spins "); }
void __real_wsf_mbed_ble_signal_event() {}
void mbed_die() {
  const char* sites[] = {"loop", "radio", "usb", "elsewhere"};
  std::printf("%s ", sites[static_cast<int>(steadybeat::nano::find_crash_site())]);
  std::exit(0);
}
}

namespace {

using namespace steadybeat;

void fill(Radio& radio) {
  int count = 0;
  for (; radio.has_room(); ++count) radio.notify(Characteristic::kSamples, nullptr, 0);
  std::printf("took=%d ", count);
}

void acknowledge() {
  --held_packets;
  const int completions = controller->maxConn > kControllersConnections ? 2 : 1;
  FakeLibrary::in_flight() = std::max(FakeLibrary::in_flight() - completions, 0);
}

bool use_radio(const std::string& step, Radio& radio) {
  if (step == "start" || step == "fail") {
    begin_fails = step == "fail";
    is_linked = radio.start("name");
  } else if (step == "fill") {
    fill(radio);
  } else if (step == "acknowledge") {
    acknowledge();
  } else if (step == "answer") {
    hci.sendAclPkt(0, 4, 0, nullptr);
  } else if (step == "request") {
    radio.request_parameters({120, 150, 6000});
  } else if (step == "reconnect") {
    link_is_replaced = true;
    held_packets = 0;
  } else if (step == "poll") {
    radio.poll();
    std::printf("connected=%d lost=%d ", radio.is_connected(), int(radio.lost_packets()));
  } else {
    return false;
  }
  return true;
}

bool switch_context(const std::string& step) {
  const std::pair<const char*, IRQn_Type> interrupts[] = {{"radio_interrupt", RADIO_IRQn},
                                                          {"scheduler_interrupt", TIMER2_IRQn},
                                                          {"clock_interrupt", RTC1_IRQn},
                                                          {"usb_interrupt", USBD_IRQn}};
  for (const auto& interrupt : interrupts) {
    if (step != interrupt.first) continue;
    exception = kFirstInterrupt + interrupt.second;
    return true;
  }
  if (step != "radio_thread" && step != "other_thread") return false;
  thread = &threads[step == "radio_thread" ? 1 : 2];
  return true;
}

void use_rtos(const std::string& step) {
  static mbed_fault_context_t context;
  if (step == "wait") {
    __wrap_wait_us(900);
  } else if (step == "event" || step == "endless_event") {
    event_left_ms = step == "event" ? 4 : 1000000;
  } else if (step == "erase") {
    __wrap_flash_erase_sector(nullptr, 0);
  } else if (step == "write") {
    __wrap_flash_program_page(nullptr, 0, nullptr, 0);
  } else if (step == "work") {
    has_work = true;
  } else if (step == "signal_in_sleep") {
    ++signals_in_sleep;
  } else if (step == "fault") {
    context.xPSR = 1U << 24 | exception;  // with the Thumb bit
    exception = kHardFault;
    __wrap_mbed_fault_handler(0, &context);
  } else if (step == "assertion") {
    mbed_error(-1, "", 0, "", 0);
  } else {
    std::abort();
  }
}

}  // namespace

int main(int count, char** steps) {
  nano::note_loop_thread();
  thread = &threads[1];
  __wrap_wsfOsDispatcher();
  thread = &threads[0];
  for (int i = 1; i < count; ++i) {
    if (!use_radio(steps[i], nano::radio()) && !switch_context(steps[i])) use_rtos(steps[i]);
  }
}
