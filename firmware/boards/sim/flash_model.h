// The start of the two flash pages that hold the settings.
#pragma once

#include <algorithm>
#include <array>

#include "boards/sim/flash_cells.h"

namespace steadybeat {
namespace sim {

class FlashModel final : public Storage {
 public:
  explicit FlashModel(Machine& machine) : machine_(machine) {
    for (Page& page : pages_) page.fill(0xFF);
  }

  bool read(int page, uint8_t* out, size_t length) override {
    if (length > sizeof(Page)) return false;
    std::copy_n(pages_[page].begin(), length, out);
    return true;
  }

  bool erase(int page) override {
    constexpr int64_t kErasingUs = 85000;
    if (!machine_.halted()) ++erasures_;
    for (uint8_t& byte : pages_[page]) change_byte(machine_, byte, 0xFF);
    machine_.stall_us(kErasingUs);
    return true;
  }

  bool write(int page, const uint8_t* bytes, size_t length) override {
    if (length > sizeof(Page) || length % 4 != 0) return false;
    program(machine_, pages_[page].data(), bytes, length);
    return true;
  }

  int erasures() const { return erasures_; }

 private:
  using Page = std::array<uint8_t, 32>;

  Machine& machine_;
  std::array<Page, kStoragePages> pages_ = {};
  int erasures_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
