// All that the application needs from a board. The enums' numbers are sent, so they never change.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/ble_profile.h"
#include "drivers/bus.h"
#include "drivers/clock.h"
#include "drivers/imu.h"

namespace steadybeat {

struct ConnectionParameters {
  uint16_t shortest_interval_ms;
  uint16_t longest_interval_ms;
  uint16_t supervision_timeout_ms;
};

// A Bluetooth peripheral that serves kCharacteristics. None of them can be written.
class Radio {
 public:
  // Advertises kAdvertisedService under `name`, which outlives the radio, and does so again after
  // each disconnection. May be called again after a failure.
  virtual bool start(const char* name) = 0;
  // Drops every connection, forgets the packets in flight and advertises again. If this fails, the
  // application restarts the board.
  virtual bool recover() = 0;
  // Handles what has arrived, without waiting.
  virtual void poll() = 0;

  // For a characteristic that is read. At most kLongestValue bytes.
  virtual void set_value(Characteristic which, const uint8_t* bytes, size_t length) = 0;
  // False from one poll() to the next, at least, between two connections.
  virtual bool is_connected() = 0;
  virtual bool is_subscribed(Characteristic which) = 0;
  // Whether the controller has a free buffer. A board that cannot tell says true.
  virtual bool has_room() = 0;
  // Waits for a free buffer, for ever if none comes.
  virtual void notify(Characteristic which, const uint8_t* bytes, size_t length) = 0;
  // Asks the peer, which may refuse, for these with no peripheral latency. Takes a buffer as
  // notify() does.
  virtual void request_parameters(const ConnectionParameters& /*parameters*/) {}
  // How many packets, since the board started, were still unacknowledged when their link ended.
  virtual uint32_t lost_packets() { return 0; }

 protected:
  ~Radio() = default;
};

// No call waits, even if the host has opened the port and does not read it.
class SerialPort {
 public:
  // Whether a program on the host has the port open.
  virtual bool is_open() = 0;
  // Each returns how many bytes it moved.
  virtual size_t read(uint8_t* out, size_t capacity) = 0;
  virtual size_t write(const uint8_t* bytes, size_t length) = 0;

 protected:
  ~SerialPort() = default;
};

constexpr int kStoragePages = 2;

// Flash pages that nothing else uses. Power may fail inside any call. Reads and writes start at
// the top of a page, and their lengths and buffers are aligned to four bytes. A page is
// written twice between erasures, first with bytes of 0xFF where the second write will go.
class Storage {
 public:
  virtual bool read(int page, uint8_t* out, size_t length) = 0;
  virtual bool erase(int page) = 0;
  virtual bool write(int page, const uint8_t* bytes, size_t length) = 0;

 protected:
  ~Storage() = default;
};

constexpr int kLogPages = 88;
constexpr size_t kLogPageBytes = 4096;
// The nRF52840 needs 85 ms in all. A slice is short enough for a link to bear the events it misses.
constexpr int kEraseSliceMs = 3;
constexpr int kSlicesToErase = 29;

// kLogPages more pages that nothing else uses, for workouts. Offsets, lengths and buffers are
// aligned to four bytes, and stay within a page. Power may fail inside any call, and the log checks
// what it has written.
class LogFlash {
 public:
  virtual void read(uint32_t offset, uint8_t* out, size_t length) = 0;
  virtual void write(uint32_t offset, const uint8_t* bytes, size_t length) = 0;
  // The page is blank after kSlicesToErase of these. Each may stall the processor.
  virtual void erase_slice(int page) = 0;

 protected:
  ~LogFlash() = default;
};

enum class BoardModel : uint8_t { kSimulator, kNano33Ble, kNano33BleRev2 };

enum class ResetReason : uint8_t { kPowerOn, kButton, kWatchdog, kSoftware, kCrash, kUnknown };

// Whose thread or interrupt was running at a crash.
enum class CrashSite : uint8_t { kLoop, kRadio, kUsb, kElsewhere };

// One bit each for red, green and blue.
enum class Colour : uint8_t { kOff, kRed, kGreen, kYellow, kBlue, kMagenta, kCyan, kWhite };

// Well above the longest honest wait, which is the second that a BMI270 takes to load.
constexpr uint32_t kWatchdogTimeoutMs = 8000;
constexpr int kRetainedWords = 2;

class System {
 public:
  virtual BoardModel model() = 0;
  virtual uint64_t serial_number() = 0;
  virtual ResetReason reset_reason() = 0;
  // Counts only if the reason is kCrash.
  virtual CrashSite crash_site() { return CrashSite::kLoop; }
  // kRetainedWords of RAM that start-up leaves alone. They may hold anything.
  virtual volatile uint32_t* retained_words() = 0;

  // From then on the board resets unless it is fed every kWatchdogTimeoutMs.
  virtual void start_watchdog() = 0;
  virtual void feed_watchdog() = 0;
  virtual void restart() = 0;

  virtual void set_led(Colour colour) = 0;

 protected:
  ~System() = default;
};

struct Board {
  Timer& timer;
  Bus& pulse_bus;  // the MAX30102's
  Imu& imu;        // an Lsm9ds1 or a Bmi270, on its own bus
  Radio& radio;
  SerialPort& serial;
  Storage& storage;
  System& system;
  LogFlash* log_flash = nullptr;  // without it, no workouts are stored
};

}  // namespace steadybeat
