#pragma once

#include <Arduino.h>

#define SIGNALING_CID 0x0005

class HCIClass {
 public:
  int sendAclPkt(uint16_t handle, uint8_t channel, uint8_t length, void* bytes);

 private:
  friend struct FakeLibrary;
  uint8_t _maxPkt;
  uint8_t _pendingPkt;
};
extern HCIClass& HCI;
