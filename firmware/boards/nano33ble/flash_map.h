// Who has which part of the 1 MiB: the bootloader, the image, the workout log and the settings.
#pragma once

#include <cstdint>

#include "app/board.h"

namespace steadybeat {
namespace nano {

constexpr uint32_t kFlashPageBytes = 4096;
static_assert(kLogPageBytes == kFlashPageBytes, "the log is erased by the page");

constexpr uint32_t kSettingsAddress = 0x100000 - kStoragePages * kFlashPageBytes;
constexpr uint32_t kLogAddress = kSettingsAddress - kLogPages * kFlashPageBytes;
static_assert(kLogAddress == 0xA6000, "users' workouts lie here, and image_limit.ld guards it");

}  // namespace nano
}  // namespace steadybeat
