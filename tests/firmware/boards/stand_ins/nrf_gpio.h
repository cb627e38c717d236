#pragma once

#include <nrf.h>

enum nrf_gpio_pin_dir_t { NRF_GPIO_PIN_DIR_INPUT, NRF_GPIO_PIN_DIR_OUTPUT };
enum nrf_gpio_pin_input_t { NRF_GPIO_PIN_INPUT_CONNECT };
enum nrf_gpio_pin_pull_t { NRF_GPIO_PIN_PULLUP };
enum nrf_gpio_pin_drive_t { NRF_GPIO_PIN_S0D1 };
enum nrf_gpio_pin_sense_t { NRF_GPIO_PIN_NOSENSE };

void nrf_gpio_cfg(uint32_t pin, nrf_gpio_pin_dir_t, nrf_gpio_pin_input_t, nrf_gpio_pin_pull_t,
                  nrf_gpio_pin_drive_t, nrf_gpio_pin_sense_t);
uint32_t nrf_gpio_pin_read(uint32_t pin);
void nrf_gpio_pin_write(uint32_t pin, uint32_t level);
