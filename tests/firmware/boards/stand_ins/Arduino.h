// These headers declare just what the board layer uses, so that CI can compile it with no download.
#pragma once

#include <cstddef>
#include <cstdint>

// The real one does this too, which breaks standard headers that come after it.
#define abs(x) ((x) > 0 ? (x) : -(x))

enum PinStatus { LOW, HIGH };
enum PinName : int {};

#define LEDR (22u)
#define LEDG (23u)
#define LEDB (24u)
#define LED_PWR (25u)
#define I2C_SDA (digitalPinToPinName(18))
#define I2C_SCL (digitalPinToPinName(19))
#define I2C_SDA1 (digitalPinToPinName(30))
#define I2C_SCL1 (digitalPinToPinName(31))

extern "C" {
void setup();
void loop();
void delay(unsigned long duration_ms);
void delayMicroseconds(unsigned duration_us);
void digitalWrite(uint8_t pin, PinStatus level);
}
