#pragma once

#include <cstdint>

struct mbed_fault_context_t {
  uint32_t xPSR;
};
