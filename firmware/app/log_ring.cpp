#include "app/log_ring.h"

#include <algorithm>
#include <cstring>

namespace steadybeat {
namespace {

constexpr int kFailuresToLeavePage = 3;
// After four bad pages in a row the fault is not the pages'. Going on would erase the whole log in
// minutes, so from then on each record has one try.
constexpr int kMostFailures = 4 * kFailuresToLeavePage;

constexpr uint32_t kBlankWord = 0xFFFFFFFF;

int after(int page) { return (page + 1) % kLogPages; }

uint32_t offset_of(int slot) {
  return slot / kSlotsInPage * kLogPageBytes + slot % kSlotsInPage * kLogRecordBytes;
}

void set_word(LogRecord& record, size_t at, uint32_t value) {
  record.length = at;
  record.put(value, 4);
}

}  // namespace

bool LogRing::load(LogRecord& newest) {
  // Backward, so that the numbers mostly fall and few checksums are needed.
  for (int slot = kLogSlots - 1; slot >= 0; --slot) {
    LogRecord record;
    if (number_at(slot) <= last_number_ || !read(slot, record)) continue;
    newest = record;
    last_number_ = number_at(slot);
    page_ = slot / kSlotsInPage;
  }
  if (last_number_ == 0) return false;
  while (is_blank(page_ * kSlotsInPage + used_slots_ - 1)) --used_slots_;
  return true;
}

Appended LogRing::append(LogRecord& record, int slices) {
  if (used_slots_ == kSlotsInPage) {
    // Even one that looks blank: an erasure that was cut short can look so, and not hold data.
    if (!erase(after(page_), slices)) return Appended::kNotYet;
    page_ = after(page_);
    used_slots_ = 0;
    if (stale_pages_ > 0 && page_ == first_stale_page_) {
      first_stale_page_ = after(page_);
      --stale_pages_;
    }
  }
  if (write(page_ * kSlotsInPage + used_slots_++, record)) {
    failures_ = 0;
    return Appended::kStored;
  }
  if (failures_ == kMostFailures) {
    ++lost_records_;
    return Appended::kLost;
  }
  if (++failures_ % kFailuresToLeavePage == 0) used_slots_ = kSlotsInPage;
  return Appended::kNotYet;
}

void LogRing::begin_clearing() {
  used_slots_ = kSlotsInPage;
  first_stale_page_ = after(page_);
  stale_pages_ = kLogPages;
}

void LogRing::clear_more(int slices) {
  if (stale_pages_ == 0) return;
  bool looks_blank = erasing_page_ != first_stale_page_;
  for (int i = 0; i < kSlotsInPage && looks_blank; ++i) {
    looks_blank = is_blank(first_stale_page_ * kSlotsInPage + i);
  }
  if (!looks_blank && !erase(first_stale_page_, slices)) return;
  first_stale_page_ = after(first_stale_page_);
  --stale_pages_;
}

uint32_t LogRing::number_at(int slot) {
  alignas(4) uint8_t bytes[4];
  flash_.read(offset_of(slot) + kRecordNumberAt, bytes, sizeof bytes);
  return read_uint32(bytes) == kBlankWord ? 0 : read_uint32(bytes);
}

bool LogRing::read(int slot, LogRecord& record) {
  flash_.read(offset_of(slot), record.data, kLogRecordBytes);
  record.length = kLogRecordBytes;
  return read_uint32(&record.data[kRecordChecksumAt]) == crc32(record.data, kRecordChecksumAt);
}

bool LogRing::is_blank(int slot) {
  LogRecord record;
  flash_.read(offset_of(slot), record.data, kLogRecordBytes);
  return std::all_of(record.data, record.data + kLogRecordBytes,
                     [](uint8_t byte) { return byte == 0xFF; });
}

bool LogRing::erase(int page, int slices) {
  if (page != erasing_page_) slices_done_ = 0;
  erasing_page_ = page;
  for (; slices > 0 && slices_done_ < kSlicesToErase; --slices, ++slices_done_) {
    flash_.erase_slice(page);
  }
  if (slices_done_ < kSlicesToErase) return false;
  erasing_page_ = -1;
  return true;
}

bool LogRing::write(int slot, LogRecord& record) {
  set_word(record, kRecordNumberAt, ++last_number_);
  set_word(record, kRecordChecksumAt, crc32(record.data, kRecordChecksumAt));
  flash_.write(offset_of(slot), record.data, kLogRecordBytes);
  LogRecord found;
  flash_.read(offset_of(slot), found.data, kLogRecordBytes);
  return std::memcmp(found.data, record.data, kLogRecordBytes) == 0;
}

}  // namespace steadybeat
