#include "drivers/registers.h"

namespace steadybeat {
namespace {

// Reading or writing a setting twice does no harm, so one glitch need not fail a whole set-up.
constexpr int kSettingAttempts = 3;

}  // namespace

bool Registers::set(std::initializer_list<RegisterValue> values) {
  for (const RegisterValue& wanted : values) {
    bool kept = false;
    for (int attempt = 0; attempt < kSettingAttempts && !kept; ++attempt) {
      uint8_t value = 0;
      kept =
          write(wanted.reg, wanted.value) && read(wanted.reg, &value, 1) && value == wanted.value;
    }
    if (!kept) return false;
  }
  return true;
}

Setup Registers::identify(RegisterValue identity) {
  for (int attempt = 0; attempt < kSettingAttempts; ++attempt) {
    uint8_t value = 0;
    if (read(identity.reg, &value, 1)) {
      return value == identity.value ? Setup::kDone : Setup::kWrongChip;
    }
  }
  return Setup::kFailed;
}

}  // namespace steadybeat
