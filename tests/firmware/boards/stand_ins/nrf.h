// Names alone: no address, mask or interrupt has its real value here.
#pragma once

#include <cstdint>

struct NRF_TWI_Type {
  volatile uint32_t ENABLE;
  struct {
    volatile uint32_t SDA;
  } PSEL;
};
struct NRF_POWER_Type {
  volatile uint32_t RESETREAS, GPREGRET2;
};
struct NRF_WDT_Type {
  volatile uint32_t TASKS_START, CRV, RREN, CONFIG, RR[8];
};
struct NRF_FICR_Type {
  const volatile uint32_t DEVICEID[2];
};
struct NRF_NVMC_Type {
  volatile uint32_t READY, CONFIG, ERASEPAGEPARTIAL, ERASEPAGEPARTIALCFG;
};
extern NRF_NVMC_Type* const NRF_NVMC;
extern NRF_TWI_Type *const NRF_TWI0, *const NRF_TWI1;
extern NRF_POWER_Type* const NRF_POWER;
extern NRF_WDT_Type* const NRF_WDT;
extern NRF_FICR_Type* const NRF_FICR;

extern const uint32_t TWI_ENABLE_ENABLE_Disabled, TWI_ENABLE_ENABLE_Enabled;
extern const uint32_t POWER_RESETREAS_DOG_Msk, POWER_RESETREAS_LOCKUP_Msk;
extern const uint32_t POWER_RESETREAS_RESETPIN_Msk, POWER_RESETREAS_SREQ_Msk;
extern const uint32_t WDT_CONFIG_SLEEP_Msk, WDT_RREN_RR0_Msk, WDT_RR_RR_Reload;
extern const uint32_t NVMC_CONFIG_WEN_Ren, NVMC_CONFIG_WEN_Een, NVMC_READY_READY_Busy;

enum IRQn_Type : int { RADIO_IRQn, TIMER0_IRQn, TIMER2_IRQn, CCM_AAR_IRQn, RTC1_IRQn, USBD_IRQn };

uint32_t __get_IPSR();
void __ISB();
void __DSB();
[[noreturn]] void NVIC_SystemReset();
