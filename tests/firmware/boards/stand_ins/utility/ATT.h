#pragma once

#include <Arduino.h>

struct ATTClass {
  bool connected() const;
  bool connected(uint16_t handle) const;
};
extern ATTClass& ATT;
