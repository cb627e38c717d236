// The workout log alone on the simulated flash, fed with made-up readings, so that days and
// thousands of power cuts take seconds. Each command on standard input is answered with one line.
#include <cstdio>
#include <cstring>
#include <iostream>
#include <memory>
#include <string>

#include "app/workout_log.h"
#include "boards/sim/log_flash_model.h"
#include "standard_input.h"

namespace steadybeat {
namespace {

class Rig {
 public:
  Rig() { reset(); }

  void obey(const std::string& command) {
    if (command == "wear") {
      const int seconds = next<int>();
      wear(seconds, static_cast<Status>(next<int>()));
    } else if (command == "reset") {
      reset();
    } else if (command == "inject") {
      inject(next<std::string>());
    } else if (command == "set_clock") {
      const auto start_unix_s = next<uint32_t>();
      log_->set_clock(start_unix_s, static_cast<int8_t>(next<int>()));
    } else if (command == "clear") {
      log_->clear(log_->ring().last_number() - next<uint32_t>());
    } else if (command == "fill") {
      for (uint8_t& byte : flash_.contents.bytes) byte = 256 * machine_.faults.random();
    } else if (command == "save") {
      saved_ = {flash_.contents, std::make_unique<WorkoutLog>(*log_), time_s_};
    } else if (command == "restore") {
      flash_.contents = saved_.contents;
      log_ = std::make_unique<WorkoutLog>(*saved_.log);
      time_s_ = saved_.time_s;
    } else if (command == "pages") {
      print_pages(next<bool>());
    } else if (command == "erasures") {
      for (const int count : flash_.contents.erasures) std::printf("%d ", count);
    } else if (command == "lost_records") {
      std::printf("%u", log_->ring().lost_records());
    } else {
      std::abort();
    }
  }

 private:
  // Prints the second that it got to, and whether the power failed in that.
  void wear(int seconds, Status status) {
    constexpr int kPollsInSecond = 27;
    for (int i = 0; i < seconds && !machine_.halted(); ++i) {
      Reading reading;
      reading.time_s = ++time_s_;
      reading.status = status;
      reading.bpm = 0.1F * static_cast<float>(300 + time_s_ * 7 % 1901);
      reading.activity = static_cast<Activity>(time_s_ % 5);
      log_->take(reading, Settings());
      for (int poll = 0; poll < kPollsInSecond && !machine_.halted(); ++poll) log_->service(1);
    }
    std::printf("%u %d", time_s_, machine_.halted());
  }

  void reset() {
    machine_.boot();
    flash_.power_off();
    time_s_ = 0;
    log_ = std::make_unique<WorkoutLog>(flash_);
    log_->load();
  }

  void inject(const std::string& name) {
    size_t fault = 0;
    while (name != sim::kFaults[fault].name) ++fault;
    machine_.faults.set(static_cast<sim::Fault>(fault), next<double>());
  }

  // For each page, or each that has changed since `save`: its number, and its whole records.
  void print_pages(bool only_changed) {
    for (int page = 0; page < kLogPages; ++page) {
      const size_t at = page * kLogPageBytes;
      if (only_changed &&
          std::memcmp(&flash_.contents.bytes[at], &saved_.contents.bytes[at], kLogPageBytes) == 0) {
        continue;
      }
      std::printf(" %d:", page);
      for (int slot = page * kSlotsInPage; slot < (page + 1) * kSlotsInPage; ++slot) {
        LogRecord record;
        if (log_->ring().number_at(slot) == 0 || !log_->ring().read(slot, record)) continue;
        for (const uint8_t byte : record.data) {
          std::putchar("0123456789abcdef"[byte >> 4]);
          std::putchar("0123456789abcdef"[byte & 15]);
        }
      }
    }
  }

  struct Saved {
    sim::LogFlashModel::Contents contents;
    std::unique_ptr<WorkoutLog> log;
    uint32_t time_s;
  };

  sim::Machine machine_ = {BoardModel::kSimulator, 0};
  sim::LogFlashModel flash_{machine_};
  std::unique_ptr<WorkoutLog> log_;
  uint32_t time_s_ = 0;
  Saved saved_ = {};
};

}  // namespace
}  // namespace steadybeat

int main() {
  steadybeat::Rig rig;
  for (std::string command; std::cin >> command;) {
    rig.obey(command);
    std::putchar('\n');
    std::fflush(stdout);
  }
}
