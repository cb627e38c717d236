// Prints one reading's packets in hex, for each rhythm and each reason for doubt in turn.
#include <cstdio>
#include <initializer_list>

#include "app/payloads.h"

namespace steadybeat {
namespace {

template <size_t kCapacity>
void print(const Bytes<kCapacity>& bytes, char end) {
  for (size_t i = 0; i < bytes.length; ++i) std::printf("%02x", bytes.data[i]);
  std::putchar(end);
}

void print_packets() {
  Reading reading;
  reading.time_s = 7;
  reading.bpm = 70.0F;
  reading.status = Status::kUncertain;
  for (const Rhythm rhythm : {Rhythm::kUnknown, Rhythm::kRegular, Rhythm::kIrregular}) {
    for (const Doubt doubt : {Doubt::kNone, Doubt::kWarmingUp, Doubt::kMotion, Doubt::kWeakSignal,
                              Doubt::kStrayLight, Doubt::kIrregularPulse}) {
      reading.rhythm = rhythm;
      reading.doubt = doubt;
      print(encode_reading_with_extras(reading), ' ');
      print(encode_extras(reading), ' ');
      print(encode_reading(reading), ' ');
      print(encode_heart_rate(0.0F, reading.beats), '\n');
    }
  }
}

}  // namespace
}  // namespace steadybeat

int main() { steadybeat::print_packets(); }
