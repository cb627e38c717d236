#pragma once

#include <Arduino.h>

enum CfgBoshSensor_t { BOSCH_ACCELEROMETER_ONLY, BOSCH_MAGNETOMETER_ONLY };

struct BoschSensorClass {
  int begin(CfgBoshSensor_t chips);
  int readMagneticField(float& x, float& y, float& z);
};
extern BoschSensorClass IMU;
