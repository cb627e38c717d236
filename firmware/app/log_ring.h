// Numbered records in a ring of flash pages. Each has a slot and a checksum of its own and is
// written once, so a loss of power can spoil only the one in hand. Pages are used in turn, which
// overwrites the oldest first and wears all alike.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/board.h"
#include "app/bytes.h"

namespace steadybeat {

// Every format keeps this size, with the number at kRecordNumberAt and the checksum at the end.
constexpr size_t kLogRecordBytes = 80;
constexpr size_t kRecordNumberAt = 4;
constexpr size_t kRecordChecksumAt = kLogRecordBytes - 4;
using LogRecord = Bytes<kLogRecordBytes>;

constexpr int kSlotsInPage = kLogPageBytes / kLogRecordBytes;
constexpr int kLogSlots = kLogPages * kSlotsInPage;

enum class Appended : uint8_t { kNotYet, kStored, kLost };

class LogRing {
 public:
  explicit LogRing(LogFlash& flash) : flash_(flash) {}

  // Finds where the log ends. Returns false if it has no record, and else gives the newest.
  bool load(LogRecord& newest);

  // Numbers and seals the record. A call erases at most `slices` and writes at most once, so repeat
  // it for as long as it says kNotYet.
  Appended append(LogRecord& record, int slices);

  // Every record so far is to go. Append one next, which keeps the numbering and the place in the
  // ring through a reset, and then call clear_more() until no pages are left.
  void begin_clearing();
  void clear_more(int slices);
  int pages_to_clear() const { return stale_pages_; }

  // What the slot claims, unchecked. Zero if it is blank.
  uint32_t number_at(int slot);
  // Returns false unless the slot holds a whole record.
  bool read(int slot, LogRecord& record);

  // No record has a higher number. They count from 1.
  uint32_t last_number() const { return last_number_; }
  uint32_t lost_records() const { return lost_records_; }

 private:
  bool is_blank(int slot);
  bool erase(int page, int slices);
  bool write(int slot, LogRecord& record);

  LogFlash& flash_;
  uint32_t last_number_ = 0;
  uint32_t lost_records_ = 0;
  int page_ = kLogPages - 1;
  int used_slots_ = kSlotsInPage;  // of that page
  int failures_ = 0;               // writes in a row
  int erasing_page_ = -1;
  int slices_done_ = 0;
  int first_stale_page_ = 0;
  int stale_pages_ = 0;
};

}  // namespace steadybeat
