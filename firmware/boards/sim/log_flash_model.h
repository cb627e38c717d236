// The workout log's pages.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "boards/sim/flash_cells.h"

namespace steadybeat {
namespace sim {

class LogFlashModel final : public LogFlash {
 public:
  struct Contents {
    std::vector<uint8_t> bytes = std::vector<uint8_t>(kLogPages * kLogPageBytes, 0xFF);
    std::array<int, kLogPages> slices = {};  // of an erasure that is not finished
    std::array<int, kLogPages> erasures = {};
  };

  explicit LogFlashModel(Machine& machine) : machine_(machine) {}

  void read(uint32_t offset, uint8_t* out, size_t length) override {
    std::copy_n(&contents.bytes[offset], length, out);
  }

  // A page that was only partly erased takes nothing, however it looks.
  void write(uint32_t offset, const uint8_t* bytes, size_t length) override {
    if (contents.slices[offset / kLogPageBytes] > 0) return;
    program(machine_, &contents.bytes[offset], bytes, length);
  }

  // Each slice blanks its share of the bytes. On a worn page a bit of each word stays clear.
  void erase_slice(int page) override {
    if (machine_.halted()) return;
    const bool is_worn = static_cast<int>(machine_.faults.amount(Fault::kLogPageWorn)) == page + 1;
    const int slice = contents.slices[page] % kSlicesToErase;
    contents.slices[page] = slice + 1;
    for (size_t i = slice; i < kLogPageBytes; i += kSlicesToErase) {
      const uint8_t blank = is_worn && i % 4 == 0 ? 0xFE : 0xFF;
      change_byte(machine_, contents.bytes[page * kLogPageBytes + i], blank);
    }
    machine_.stall_us(int64_t{kEraseSliceMs} * 1000);
    if (machine_.halted() || contents.slices[page] < kSlicesToErase) return;
    contents.slices[page] = 0;
    ++contents.erasures[page];
  }

  // An erasure does not carry on from where the power failed.
  void power_off() {
    for (int& slices : contents.slices) slices = slices > 0 ? kSlicesToErase : 0;
  }

  Contents contents;

 private:
  Machine& machine_;
};

}  // namespace sim
}  // namespace steadybeat
