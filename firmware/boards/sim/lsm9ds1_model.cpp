#include "boards/sim/lsm9ds1_model.h"

namespace steadybeat {
namespace sim {
namespace {

constexpr uint8_t kInertial = 0x6B;
constexpr uint8_t kMagnetic = 0x1E;

enum Register : uint8_t {
  kWhoAmI = 0x0F,
  kCtrlReg1G = 0x10,
  kOutG = 0x18,
  kCtrlReg6Xl = 0x20,
  kCtrlReg8 = 0x22,
  kCtrlReg9 = 0x23,
  kOutXl = 0x28,
  kFifoCtrl = 0x2E,
  kFifoSrc = 0x2F,
};

enum MagneticRegister : uint8_t {
  kCtrlReg1M = 0x20,
  kCtrlReg2M = 0x21,
  kCtrlReg3M = 0x22,
  kStatusRegM = 0x27,
  kOutM = 0x28,
};

constexpr size_t kDepth = 32;
constexpr double kRatesWithGyroHz[] = {0, 14.9, 59.5, 119, 238, 476, 952, 0};
constexpr double kRatesAloneHz[] = {0, 10, 50, 119, 238, 476, 952, 0};
constexpr double kGPerCount[] = {0.061e-3, 0.732e-3, 0.122e-3, 0.244e-3};
constexpr double kDpsPerCount[] = {8.75e-3, 17.5e-3, 17.5e-3, 70e-3};
constexpr double kMicroteslaPerCount[] = {0.014, 0.029, 0.043, 0.058};
constexpr int64_t kSlowestFieldPeriodUs = 1600000;

}  // namespace

Lsm9ds1Model::Lsm9ds1Model(Machine& machine, const Wearer& wearer) : ImuModel(machine, wearer) {
  power_on();
}

void Lsm9ds1Model::power_on() {
  inertial_ = magnetic_ = {};
  inertial_[kCtrlReg8] = 0x04;
  magnetic_[kCtrlReg3M] = 0x03;
  fifo_.clear();
  overrun_ = false;
}

bool Lsm9ds1Model::answers(uint8_t address) const {
  return address == kInertial || address == kMagnetic;
}

void Lsm9ds1Model::write(uint8_t address, uint8_t reg, uint8_t value) {
  (address == kInertial ? inertial_ : magnetic_)[reg & 0x7F] = value;
  if (address == kInertial && reg == kFifoCtrl && value >> 5 == 0) {
    fifo_.clear();
    overrun_ = false;
  }
}

void Lsm9ds1Model::read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) {
  const bool inertial = address == kInertial;
  const bool advances = inertial ? (inertial_[kCtrlReg8] & 0x04) != 0 : (reg & 0x80) != 0;
  uint8_t at = reg & 0x7F;
  for (size_t i = 0; i < length; ++i) {
    out[i] = inertial ? read_inertial(at) : read_magnetic(at);
    if (!advances) continue;
    const bool wraps = inertial && at == kOutXl + 5;
    at = !wraps ? (at + 1) & 0x7F : gyroscope_is_on() ? kOutG : kOutXl;
  }
}

uint8_t Lsm9ds1Model::read_inertial(uint8_t reg) {
  if (reg == kWhoAmI) return machine_.faults.has(Fault::kImuWrongChip) ? 0x6A : 0x68;
  if (reg == kFifoSrc) return static_cast<uint8_t>(fifo_.size() | (overrun_ ? 0x40 : 0));
  const Slot& slot = fifo_.empty() ? newest_ : fifo_.front();
  if (reg >= kOutG && reg < kOutG + 6) return slot[reg - kOutG];
  if (reg < kOutXl || reg >= kOutXl + 6) return inertial_[reg];
  const uint8_t value = slot[6 + reg - kOutXl];
  if (reg == kOutXl + 5 && !fifo_.empty()) {
    fifo_.pop_front();
    overrun_ = false;
  }
  return value;
}

uint8_t Lsm9ds1Model::read_magnetic(uint8_t reg) {
  if (reg == kWhoAmI) return 0x3D;
  if (reg == kStatusRegM) {
    return field_is_new(kSlowestFieldPeriodUs >> (magnetic_[kCtrlReg1M] >> 2 & 7)) ? 0x0F : 0;
  }
  if (reg == kOutM && magnetometer_is_on()) {
    const Vector field = read_field();
    write_axes({{-field[0], -field[1], field[2]}},
               kMicroteslaPerCount[magnetic_[kCtrlReg2M] >> 5 & 3], &magnetic_[kOutM]);
  }
  return magnetic_[reg];
}

bool Lsm9ds1Model::gyroscope_is_on() const { return inertial_[kCtrlReg1G] >> 5 != 0; }

bool Lsm9ds1Model::magnetometer_is_on() const { return (magnetic_[kCtrlReg3M] & 3) == 0; }

double Lsm9ds1Model::rate_hz() const {
  return gyroscope_is_on() ? kRatesWithGyroHz[inertial_[kCtrlReg1G] >> 5]
                           : kRatesAloneHz[inertial_[kCtrlReg6Xl] >> 5];
}

bool Lsm9ds1Model::make_sample(int64_t time_us) {
  Vector acc = {};
  Vector gyro = {};
  if (!wearer_.motion(MotionSensor::kAccelerometer, time_us, acc)) return false;
  if (gyroscope_is_on()) wearer_.motion(MotionSensor::kGyroscope, time_us, gyro);
  write_axes({{gyro[0], -gyro[1], gyro[2]}}, kDpsPerCount[inertial_[kCtrlReg1G] >> 3 & 3],
             newest_.data());
  write_axes({{acc[0], -acc[1], acc[2]}}, kGPerCount[inertial_[kCtrlReg6Xl] >> 3 & 3], &newest_[6]);
  const bool continuous = (inertial_[kCtrlReg9] & 0x02) != 0 && inertial_[kFifoCtrl] >> 5 == 6;
  if (continuous && store(newest_, kDepth)) overrun_ = true;
  return true;
}

}  // namespace sim
}  // namespace steadybeat
