// The services and characteristics that the device offers. docs/protocols.md describes them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace steadybeat {

// What a notification holds at the smallest MTU. Longer ones are cut without notice.
constexpr size_t kLongestPacket = 20;
// What one read fetches at that MTU.
constexpr size_t kLongestValue = 22;

constexpr char kHeartRateService[] = "180d";
constexpr char kDeviceInformationService[] = "180a";
constexpr char kSteadybeatService[] = "7b1e0001-5d3c-4f6a-9c27-8e41b0a6d2f5";

// Watches and apps list only devices that have this in the advertising packet itself.
constexpr const char* kAdvertisedService = kHeartRateService;
constexpr uint16_t kHeartRateSensorAppearance = 832;

enum class Characteristic : uint8_t {
  kHeartRate,
  kBodyLocation,
  kMaker,
  kModel,
  kSerialNumber,
  kFirmwareVersion,
  kInfo,
  kReadings,
  kSamples,
  kExtras,
  kBothLights,
};
constexpr int kCharacteristicCount = 11;

struct CharacteristicSpec {
  const char* service;
  const char* uuid;
  bool notifies;  // and cannot be read; the others can only be read
};

// In the order of the enum, with each service's rows together.
constexpr CharacteristicSpec kCharacteristics[kCharacteristicCount] = {
    {kHeartRateService, "2a37", true},
    {kHeartRateService, "2a38", false},
    {kDeviceInformationService, "2a29", false},
    {kDeviceInformationService, "2a24", false},
    {kDeviceInformationService, "2a25", false},
    {kDeviceInformationService, "2a26", false},
    {kSteadybeatService, "7b1e0002-5d3c-4f6a-9c27-8e41b0a6d2f5", false},
    {kSteadybeatService, "7b1e0003-5d3c-4f6a-9c27-8e41b0a6d2f5", true},
    {kSteadybeatService, "7b1e0004-5d3c-4f6a-9c27-8e41b0a6d2f5", true},
    {kSteadybeatService, "7b1e0005-5d3c-4f6a-9c27-8e41b0a6d2f5", true},
    {kSteadybeatService, "7b1e0006-5d3c-4f6a-9c27-8e41b0a6d2f5", true},
};

}  // namespace steadybeat
