// Who has which part of the 1 MiB: the bootloader, the image, the workout log and the settings.
#pragma once

#include <cstdint>

#include "app/board.h"

namespace steadybeat {
namespace nano {

constexpr uint32_t kFlashPageBytes = 4096;
static_assert(kLogPageBytes == kFlashPageBytes, "the log is erased by the page");

constexpr uint32_t kSettingsAddress = 0x100000 - kStoragePages * kFlashPageBytes;

// The bootloader comes below the image, but Arduino's update for MicroPython moves it here for
// good.
constexpr uint32_t kMovedBootloaderAddress = 0xE0000;
constexpr uint32_t kBootloaderBytes = 0x10000;

constexpr uint32_t kLogAddress = kSettingsAddress - kBootloaderBytes - kLogPages * kFlashPageBytes;
static_assert(kLogAddress == 0x96000, "users' workouts lie here, and image_limit.ld guards it");

constexpr uint32_t log_address(uint32_t offset) {
  const uint32_t address = kLogAddress + offset;
  return address < kMovedBootloaderAddress ? address : address + kBootloaderBytes;
}

}  // namespace nano
}  // namespace steadybeat
