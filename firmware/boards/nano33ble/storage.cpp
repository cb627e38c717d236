#include "boards/nano33ble/flash_map.h"
#include "boards/nano33ble/parts.h"

#include <mbed.h>

namespace steadybeat {
namespace nano {
namespace {

uint32_t address_of(int page) { return kSettingsAddress + page * kFlashPageBytes; }

class FlashStorage final : public Storage {
 public:
  FlashStorage() : usable_(flash_.init() == 0) {}

  bool read(int page, uint8_t* out, size_t length) override {
    return usable_ && flash_.read(out, address_of(page), length) == 0;
  }
  bool erase(int page) override {
    return usable_ && flash_.erase(address_of(page), kFlashPageBytes) == 0;
  }
  bool write(int page, const uint8_t* bytes, size_t length) override {
    return usable_ && flash_.program(bytes, address_of(page), length) == 0;
  }

 private:
  mbed::FlashIAP flash_;
  bool usable_;
};

}  // namespace

Storage& storage() {
  static FlashStorage instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat
