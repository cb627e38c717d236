#pragma once

#include <Arduino.h>

enum BLEProperty { BLERead, BLENotify };
enum BLEDeviceEvent { BLEDisconnected };
enum Pairable { NO };
enum BLEFlags { BLEFlagsGeneralDiscoverable = 0x02, BLEFlagsBREDRNotSupported = 0x04 };

struct BLEDevice {};

struct BLEAdvertisingData {
  bool setFlags(uint8_t value);
  uint8_t flags = 0;
};

struct BLECharacteristic {
  BLECharacteristic(const char* uuid, uint16_t properties, int longest_value);
  int writeValue(const uint8_t* bytes, int length);
  bool subscribed();
};

struct BLEService {
  explicit BLEService(const char* uuid);
  void addCharacteristic(BLECharacteristic& characteristic);
};

struct BLELocalDevice {
  int begin();
  void poll();
  bool connected() const;
  bool disconnect();
  int advertise();
  void addService(BLEService& service);
  void setAdvertisingData(BLEAdvertisingData& data);
  bool setAdvertisedServiceUuid(const char* uuid);
  bool setLocalName(const char* name);
  void setDeviceName(const char* name);
  void setAppearance(uint16_t appearance);
  void setPairable(uint8_t pairable);
  void setEventHandler(BLEDeviceEvent event, void (*handler)(BLEDevice));
};
extern BLELocalDevice& BLE;
