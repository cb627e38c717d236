#include "app/application.h"

#include <algorithm>

#include "app/log_requests.h"
#include "app/version.h"

namespace steadybeat {
namespace {

// An eighth of what the FIFOs hold. It is no multiple of a sample period, so the polls fall at
// every phase of it, as SampleClock needs.
constexpr int32_t kPollIntervalUs = 37000;
// While a link has more to send.
constexpr int32_t kBusyIntervalUs = 2000;

// A board that runs this long is not in a reset loop.
constexpr int64_t kSettledUs = 60000000;
// If the radio has caused this many resets in a row, USB gets that long without it.
constexpr int kResetsToBlameRadio = 3;

// Of an erasure, after each poll. With no peer to keep, it can go faster.
constexpr int kSlicesWithPeer = 1;
constexpr int kSlicesAlone = 5;

// Stands in on a board that has no flash for the log, and is never used.
struct NoLogFlash final : LogFlash {
  void read(uint32_t /*offset*/, uint8_t* /*out*/, size_t /*length*/) override {}
  void write(uint32_t /*offset*/, const uint8_t* /*bytes*/, size_t /*length*/) override {}
  void erase_slice(int /*page*/) override {}
} no_log_flash;

// In the order of Status. The LED blinks once a reading, which costs a thirtieth of its current.
constexpr Colour kStatusColours[] = {Colour::kGreen, Colour::kYellow, Colour::kBlue, Colour::kWhite,
                                     Colour::kRed};

}  // namespace

Application::Application(const Board& board, const Image& image)
    : system_(board.system),
      clock_(board.timer),
      resets_(board.system),
      store_(board.storage, image.defaults),
      monitor_(board, clock_, image),
      usb_(board.serial),
      ble_(board.radio),
      has_log_(board.log_flash != nullptr),
      log_(has_log_ ? *board.log_flash : no_log_flash) {}

void Application::start() {
  resets_.recall();
  system_.start_watchdog();
  resets_.enter(Stage::kStorage);
  store_.load();
  if (has_log_) log_.load();
  apply_settings();
  if (resets_.radio_streak() >= kResetsToBlameRadio) ble_.delay_start(kSettledUs);
}

void Application::run_once() {
  system_.feed_watchdog();
  // First, so that the radio's slow start comes before the sensors begin to fill their FIFOs.
  resets_.enter(Stage::kRadio);
  if (!ble_.service(clock_.now_us())) {
    system_.restart();
    return;
  }

  resets_.enter(Stage::kUsb);
  usb_.begin_pass();
  Frame request = {};
  if (usb_.next_request(request)) answer(request);

  const int64_t now_us = clock_.now_us();
  if (now_us >= kSettledUs) resets_.end_streak();
  if (now_us >= next_poll_us_) poll_sensors(now_us);

  resets_.enter(Stage::kRadio);
  ble_.flush(now_us);
  resets_.enter(Stage::kUsb);
  usb_.flush();
  resets_.enter(Stage::kSleep);
  sleep();
}

void Application::poll_sensors(int64_t now_us) {
  if (last_poll_us_ >= 0) longest_gap_us_ = std::max(longest_gap_us_, now_us - last_poll_us_);
  next_poll_us_ += kPollIntervalUs;
  if (next_poll_us_ <= now_us) next_poll_us_ = now_us + kPollIntervalUs;
  if (led_is_lit_) system_.set_led(Colour::kOff);
  led_is_lit_ = false;

  resets_.enter(Stage::kSensors);
  monitor_.poll(usb_.samples().chosen() | ble_.samples().chosen());
  last_poll_us_ = last_poll_us_ < 0 ? clock_.now_us() : now_us;

  resets_.enter(Stage::kSignalPath);
  usb_.samples().add(monitor_.ppg(), monitor_.motion());
  ble_.samples().add(monitor_.ppg(), monitor_.motion());
  while (monitor_.next_reading(reading_)) {
    usb_.send(Message::kReading, encode_reading_with_extras(reading_));
    ble_.send(reading_, hold_.step(reading_, store_.settings().hold_rate));
    system_.set_led(kStatusColours[static_cast<int>(reading_.status)]);
    led_is_lit_ = true;
    if (has_log_) log_.take(reading_, store_.settings());
  }

  // Now the FIFOs have the most room.
  resets_.enter(Stage::kStorage);
  log_.service(ble_.state() == RadioState::kConnected ? kSlicesWithPeer : kSlicesAlone);
}

void Application::sleep() {
  const int64_t idle_us = next_poll_us_ - clock_.now_us();
  if (idle_us <= 0) return;
  const int32_t limit_us = usb_.is_busy() || ble_.is_busy() ? kBusyIntervalUs : kPollIntervalUs;
  const auto sleep_us = static_cast<uint32_t>(std::min<int64_t>(idle_us, limit_us));
  clock_.sleep_ms((sleep_us + 999) / 1000);
}

void Application::answer(const Frame& request) {
  if (request.version != kProtocolVersion) return refuse(request, Refusal::kOtherVersion);
  switch (static_cast<Request>(request.type)) {
    case Request::kGetInfo:
      return usb_.send(Message::kInfo, encode_info(info()));
    case Request::kGetSettings:
      return send_settings();
    case Request::kSetSettings: {
      Settings settings = store_.settings();
      if (decode_settings(request.payload, request.length, settings)) {
        return change_settings(request, settings);
      }
      return refuse(request, Refusal::kBadValue);
    }
    case Request::kRestoreDefaults:
      return change_settings(request, store_.defaults());
    case Request::kGetDiagnostics:
      return usb_.send(Message::kDiagnostics, encode_diagnostics(diagnostics()));
    case Request::kSetRaw:
      if (request.length != 1 || !is_raw_choice(request.payload[0])) {
        return refuse(request, Refusal::kBadValue);
      }
      usb_.samples().choose(request.payload[0]);
      return usb_.send(Message::kRaw, request.payload, 1);
    case Request::kSetClock:
    case Request::kGetLogState:
    case Request::kReadLog:
    case Request::kClearLog:
      if (!has_log_) break;
      if (answer_log_request(request, clock_.now_us(), log_, usb_)) return;
      return refuse(request, Refusal::kBadValue);
  }
  refuse(request, Refusal::kUnknownRequest);
}

void Application::change_settings(const Frame& request, const Settings& settings) {
  resets_.enter(Stage::kStorage);
  const bool saved = store_.save(settings);
  resets_.enter(Stage::kUsb);
  if (!saved) return refuse(request, Refusal::kNotStored);
  apply_settings();
  send_settings();
}

void Application::send_settings() {
  uint8_t bytes[kSettingsBytes];
  encode_settings(store_.settings(), bytes);
  usb_.send(Message::kSettings, bytes, sizeof bytes);
}

void Application::refuse(const Frame& request, Refusal reason) {
  const uint8_t bytes[] = {request.type, static_cast<uint8_t>(reason)};
  usb_.send(Message::kRefusal, bytes, sizeof bytes);
}

void Application::apply_settings() {
  monitor_.configure(store_.settings());
  ble_.describe(info());
}

Info Application::info() const {
  return {system_.model(), system_.serial_number(), resets_.report(), store_.settings()};
}

Diagnostics Application::diagnostics() {
  const PulseSensor& pulse = monitor_.pulse_sensor();
  return {static_cast<uint32_t>(clock_.now_us() / 1000000),
          pulse.health(),
          monitor_.imu().health(),
          pulse.led_current(),
          pulse.level(),
          ble_.state(),
          ble_.dropped_packets(),
          ble_.recoveries(),
          usb_.dropped_frames(),
          usb_.bad_frames(),
          static_cast<uint32_t>(longest_gap_us_ / 1000)};
}

}  // namespace steadybeat
