#include "boards/nano33ble/flash_map.h"
#include "boards/nano33ble/parts.h"

#include <mbed.h>

namespace steadybeat {
namespace nano {
namespace {

class NanoLogFlash final : public LogFlash {
 public:
  NanoLogFlash() { flash_.init(); }

  void read(uint32_t offset, uint8_t* out, size_t length) override {
    flash_.read(out, log_address(offset), length);
  }
  void write(uint32_t offset, const uint8_t* bytes, size_t length) override {
    flash_.program(bytes, log_address(offset), length);
  }

  // Mbed OS erases only a whole page at once, which keeps the radio's interrupts waiting for 85 ms.
  void erase_slice(int page) override {
    const RadioGap gap;
    NRF_NVMC->ERASEPAGEPARTIALCFG = kEraseSliceMs;
    set_mode(NVMC_CONFIG_WEN_Een);
    NRF_NVMC->ERASEPAGEPARTIAL = log_address(page * kFlashPageBytes);
    while (NRF_NVMC->READY == NVMC_READY_READY_Busy) {
    }
    set_mode(NVMC_CONFIG_WEN_Ren);
  }

 private:
  static void set_mode(uint32_t mode) {
    NRF_NVMC->CONFIG = mode;
    __ISB();
    __DSB();
  }

  mbed::FlashIAP flash_;
};

}  // namespace

LogFlash& log_flash() {
  static NanoLogFlash instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat
