#pragma once

#include <Arduino.h>

struct USBSerial {
  bool connected();
  int available();
  int read();
  void send_nb(uint8_t* bytes, uint32_t length, uint32_t* taken, bool now = true);
};
extern USBSerial _SerialUSB;
