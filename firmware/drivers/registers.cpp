#include "drivers/registers.h"

namespace steadybeat {
namespace {

// Reading or writing a setting twice does no harm, so one glitch need not fail a whole set-up.
constexpr int kSettingAttempts = 3;

template <typename Attempt>
bool with_retries(Attempt attempt) {
  for (int count = 0; count < kSettingAttempts; ++count) {
    if (attempt()) return true;
  }
  return false;
}

}  // namespace

bool Registers::set(std::initializer_list<RegisterValue> values) {
  for (const RegisterValue& wanted : values) {
    const bool kept = with_retries([&] {
      uint8_t value = 0;
      return write(wanted.reg, wanted.value) && read(wanted.reg, &value, 1) &&
             value == wanted.value;
    });
    if (!kept) return false;
  }
  return true;
}

bool Registers::send(std::initializer_list<RegisterValue> values) {
  for (const RegisterValue& wanted : values) {
    if (!with_retries([&] { return write(wanted.reg, wanted.value); })) return false;
  }
  return true;
}

bool Registers::get(uint8_t reg, uint8_t& value) {
  return with_retries([&] { return read(reg, &value, 1); });
}

Setup Registers::identify(RegisterValue identity) {
  uint8_t value = 0;
  if (!get(identity.reg, value)) return Setup::kFailed;
  return value == identity.value ? Setup::kDone : Setup::kWrongChip;
}

}  // namespace steadybeat
