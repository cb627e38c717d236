#pragma once

#include <Arduino.h>

PinName digitalPinToPinName(uint8_t pin);
