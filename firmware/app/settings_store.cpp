#include "app/settings_store.h"

#include <cstring>
#include <initializer_list>

#include "app/bytes.h"

namespace steadybeat {
namespace {

// A page starts with a record of format 1: the format, the number of the save, the first four
// settings, their defaults and a checksum. That is all that release 0.1.0 reads and writes, so
// settings outlast a step back to it.
constexpr uint32_t kFormat = 1;
constexpr size_t kSavesAt = 4;
constexpr size_t kSettingsAt = 8;
constexpr size_t kDefaultsAt = kSettingsAt + kFirstSettingsBytes;
constexpr size_t kRecordBytes = kDefaultsAt + kFirstSettingsBytes + 4;

// Format 2 adds a tail: its format in two bytes, the switches, their defaults, and a checksum of it
// all.
constexpr uint32_t kTailFormat = 2;
constexpr size_t kSwitchesAt = kRecordBytes + 2;
constexpr size_t kDefaultSwitchesAt = kSwitchesAt + 1;
constexpr size_t kPageBytes = kDefaultSwitchesAt + 1 + 4;
constexpr uint8_t kHoldsRate = 1;
constexpr uint8_t kStoresNothing = 2;

using Page = Bytes<kPageBytes>;

void seal(Page& page) { page.put(crc32(page.data, page.length), 4); }

bool is_sealed(const Page& page, size_t length) {
  return read_uint32(&page.data[length - 4]) == crc32(page.data, length - 4);
}

uint8_t switches_of(const Settings& settings) {
  return (settings.hold_rate ? kHoldsRate : 0) | (settings.store_workouts ? 0 : kStoresNothing);
}

void set_switches(uint8_t switches, Settings& settings) {
  settings.hold_rate = (switches & kHoldsRate) != 0;
  settings.store_workouts = (switches & kStoresNothing) == 0;
}

Page make_page(uint32_t saves, const Settings& settings, const Settings& defaults) {
  Page page;
  page.put(kFormat, 4);
  page.put(saves, 4);
  for (const Settings& each : {settings, defaults}) {
    uint8_t bytes[kSettingsBytes];
    encode_settings(each, bytes);
    page.append(bytes, kFirstSettingsBytes);
  }
  seal(page);
  page.put(kTailFormat, 2);
  page.put(switches_of(settings));
  page.put(switches_of(defaults));
  seal(page);
  return page;
}

Settings settings_of(const Page& page, const Settings& defaults) {
  Settings settings = defaults;
  Settings defaults_then = defaults;
  if ((read_uint32(&page.data[kRecordBytes]) & 0xFFFF) == kTailFormat &&
      is_sealed(page, kPageBytes)) {
    set_switches(page.data[kSwitchesAt], settings);
    set_switches(page.data[kDefaultSwitchesAt], defaults_then);
  }
  const bool applies =
      decode_settings(&page.data[kDefaultsAt], kFirstSettingsBytes, defaults_then) &&
      defaults_then == defaults &&
      decode_settings(&page.data[kSettingsAt], kFirstSettingsBytes, settings);
  return applies ? settings : defaults;
}

// The record counts even with no tail, so the tail goes first. Flash takes two writes to a word.
bool write_page(Storage& storage, int number, const Page& page) {
  Page tail = page;
  std::memset(tail.data, 0xFF, kRecordBytes);
  Page found;
  return storage.erase(number) && storage.write(number, tail.data, kPageBytes) &&
         storage.write(number, page.data, kRecordBytes) &&
         storage.read(number, found.data, kPageBytes) &&
         std::memcmp(found.data, page.data, kPageBytes) == 0;
}

}  // namespace

void SettingsStore::load() {
  for (int number = 0; number < kStoragePages; ++number) {
    Page page;
    if (!storage_.read(number, page.data, kPageBytes) || read_uint32(page.data) != kFormat ||
        !is_sealed(page, kRecordBytes)) {
      continue;
    }
    const uint32_t saves = read_uint32(&page.data[kSavesAt]);
    if (saves <= saves_) continue;
    saves_ = saves;
    page_in_use_ = number;
    settings_ = settings_of(page, defaults_);
  }
}

bool SettingsStore::save(const Settings& settings) {
  if (settings == settings_) return true;  // a page lasts some 10,000 erasures
  const int number = (page_in_use_ + 1) % kStoragePages;
  if (!write_page(storage_, number, make_page(saves_ + 1, settings, defaults_))) {
    storage_.erase(number);  // lest what was refused come back after a reset
    return false;
  }
  ++saves_;
  page_in_use_ = number;
  settings_ = settings;
  return true;
}

}  // namespace steadybeat
