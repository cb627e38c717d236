// Prints the settings that the board starts with, given the end of its flash on standard input.
// With an argument, it saves those settings and prints the flash instead.
#include <cstdio>
#include <cstring>
#include <iostream>
#include <iterator>
#include <string>

#include "app/built_image.h"
#include "app/settings_store.h"
#include "boards/nano33ble/parts.h"

// After the standard library.
#include <mbed.h>

namespace {

std::string flash(1 << 20, '\xFF');

struct NoNetwork final : steadybeat::Int8Network {
  bool run(const int8_t*, int8_t*) override { return false; }
};

}  // namespace

int mbed::FlashIAP::init() { return 0; }

int mbed::FlashIAP::read(void* out, uint32_t address, uint32_t length) {
  std::memcpy(out, &flash.at(address), length);
  return 0;
}

int mbed::FlashIAP::erase(uint32_t address, uint32_t length) {
  std::memset(&flash.at(address), 0xFF, length);
  return 0;
}

int mbed::FlashIAP::program(const void* bytes, uint32_t address, uint32_t length) {
  for (uint32_t i = 0; i < length; ++i) flash.at(address + i) &= static_cast<const char*>(bytes)[i];
  return 0;
}

int main(int count, char** arguments) {
  const std::string end(std::istreambuf_iterator<char>(std::cin), {});
  flash.replace(flash.size() - end.size(), end.size(), end);

  NoNetwork network;
  steadybeat::SettingsStore store(steadybeat::nano::storage(),
                                  steadybeat::built_image(network).defaults);
  store.load();
  uint8_t bytes[steadybeat::kSettingsBytes];
  if (count > 1) {
    steadybeat::Settings settings;
    for (size_t i = 0; i < sizeof bytes; ++i) bytes[i] = arguments[1][i] - '0';
    if (!decode_settings(bytes, sizeof bytes, settings) || !store.save(settings)) return 1;
    std::cout << flash.substr(flash.size() - end.size());
    return 0;
  }
  steadybeat::encode_settings(store.settings(), bytes);
  std::fwrite(bytes, 1, sizeof bytes, stdout);
}
