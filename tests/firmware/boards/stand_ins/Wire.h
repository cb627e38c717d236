#pragma once

#include <Arduino.h>

struct TwoWire {
  void begin();
  void setClock(uint32_t rate_hz);
  void beginTransmission(uint8_t address);
  uint8_t endTransmission(bool stop);
  size_t requestFrom(uint8_t address, size_t length);
  size_t write(uint8_t byte);
  int available();
  int read();
};
extern TwoWire Wire, Wire1;
