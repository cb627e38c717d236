#pragma once

#include <Arduino.h>

class HCIClass {
  uint8_t _maxPkt;
  uint8_t _pendingPkt;
};
extern HCIClass& HCI;
