#include "drivers/lsm9ds1.h"

#include <algorithm>

namespace steadybeat {
namespace {

constexpr uint8_t kInertialAddress = 0x6B;
constexpr RegisterValue kInertialIdentity = {0x0F, 0x68};
constexpr uint8_t kGyroControl = 0x10;
constexpr uint8_t kGyroData = 0x18;
constexpr uint8_t kAccData = 0x28;
constexpr uint8_t kFifoControl = 0x2E;
constexpr uint8_t kFifoSource = 0x2F;

constexpr uint8_t kGyroAt119Hz2000Dps = 0x78;
constexpr RegisterValue kGyroUnfiltered = {0x11, 0x00};
constexpr RegisterValue kGyroLowPower = {0x12, 0x80};
constexpr RegisterValue kGyroUnturned = {0x13, 0x00};
constexpr RegisterValue kAllGyroAxes = {0x1E, 0x38};
constexpr RegisterValue kAllAccAxes = {0x1F, 0x38};
// A runner's wrist passes 4 g. The anti-aliasing filter is at its lowest, 50 Hz.
constexpr RegisterValue kAccAt119Hz8G = {0x20, 0x7F};
constexpr RegisterValue kAccUnfiltered = {0x21, 0x00};
constexpr RegisterValue kBlockUpdateAndBursts = {0x22, 0x44};
constexpr RegisterValue kFifoEnabled = {0x23, 0x02};
constexpr uint8_t kBypass = 0x00;  // also empties the FIFO
constexpr uint8_t kContinuous = 0xC0;
constexpr uint8_t kOverrun = 0x40;
constexpr uint8_t kLevelMask = 0x3F;
constexpr int kFifoDepth = 32;

constexpr uint8_t kMagneticAddress = 0x1E;
constexpr RegisterValue kMagneticIdentity = {0x0F, 0x3D};
constexpr RegisterValue kMagAt20Hz = {0x20, 0x54};
constexpr RegisterValue kMag4Gauss = {0x21, 0x00};
constexpr RegisterValue kMagOn = {0x22, 0x00};
constexpr RegisterValue kMagOff = {0x22, 0x03};
constexpr RegisterValue kMagZLikeXAndY = {0x23, 0x08};
constexpr RegisterValue kMagBlockUpdate = {0x24, 0x40};
constexpr uint8_t kMagStatusBurst = 0x27 | 0x80;  // the top bit makes the address advance
constexpr uint8_t kMagReady = 0x08;

// The data sheet's sensitivities, which are not the range over 32768.
constexpr float kGPerCount = 0.000244F;
constexpr float kDpsPerCount = 0.07F;
constexpr float kMicroteslaPerCount = 0.014F;

}  // namespace

Lsm9ds1::Lsm9ds1(Bus& bus)
    : Imu(bus, kLsm9ds1RateHz),
      inertial_(bus_, kInertialAddress),
      magnetic_(bus_, kMagneticAddress) {}

Setup Lsm9ds1::start(Clock& /*clock*/, MotionNeeds needs) {
  const Setup identified = inertial_.identify(kInertialIdentity);
  if (identified != Setup::kDone) return identified;
  const bool started =
      start_magnetometer(needs.magnetometer) &&
      inertial_.set({kBlockUpdateAndBursts,
                     {kFifoControl, kBypass},
                     {kGyroControl, needs.gyroscope ? kGyroAt119Hz2000Dps : uint8_t{0}},
                     kGyroUnfiltered,
                     kGyroLowPower,
                     kGyroUnturned,
                     kAllGyroAxes,
                     kAllAccAxes,
                     kAccAt119Hz8G,
                     kAccUnfiltered,
                     kFifoEnabled,
                     {kFifoControl, kContinuous}});
  return started ? Setup::kDone : Setup::kFailed;
}

bool Lsm9ds1::start_magnetometer(bool on) {
  if (!on) {
    magnetic_.set({kMagOff});  // a failure here costs current, and must not cost the heart rate
    return true;
  }
  return magnetic_.identify(kMagneticIdentity) == Setup::kDone &&
         magnetic_.set({kMagAt20Hz, kMag4Gauss, kMagZLikeXAndY, kMagBlockUpdate, kMagOn});
}

bool Lsm9ds1::read_level(bool /*with_gyro*/, FifoLevel& level) {
  uint8_t source = 0;
  if (!inertial_.read(kFifoSource, &source, 1)) return false;
  level.frames = std::min(source & kLevelMask, kFifoDepth);
  level.lost_older = (source & kOverrun) != 0;
  return true;
}

// Alone, the accelerometer's registers wrap round, so one burst empties the FIFO. With the
// gyroscope it goes slot by slot, as in Arduino's library.
int Lsm9ds1::read_frames(bool with_gyro, int count, MotionFrame* frames) {
  uint8_t bytes[kFifoDepth * kAxesBytes];
  const int burst = with_gyro ? 1 : count;
  for (int done = 0; done < count; done += burst) {
    if (with_gyro) {
      if (!inertial_.read(kGyroData, bytes, kAxesBytes)) return done;
      to_board_frame(bytes, kDpsPerCount, frames[done].gyro_dps);
    }
    if (!inertial_.read(kAccData, bytes, static_cast<size_t>(burst) * kAxesBytes)) return done;
    for (int i = 0; i < burst; ++i) {
      to_board_frame(&bytes[i * kAxesBytes], kGPerCount, frames[done + i].acc_g);
    }
  }
  return count;
}

// The chip's axes are left-handed.
void Lsm9ds1::to_board_frame(const uint8_t* bytes, float scale, float* xyz) {
  xyz[0] = scale * little_endian(&bytes[0]);
  xyz[1] = -scale * little_endian(&bytes[2]);
  xyz[2] = scale * little_endian(&bytes[4]);
}

// Its x is against the accelerometer's, and its y and z agree.
bool Lsm9ds1::read_magnetometer(float* mag_ut) {
  uint8_t bytes[7];
  if (!magnetic_.read(kMagStatusBurst, bytes, sizeof bytes)) return false;
  mag_ut[0] = -kMicroteslaPerCount * little_endian(&bytes[1]);
  mag_ut[1] = -kMicroteslaPerCount * little_endian(&bytes[3]);
  mag_ut[2] = kMicroteslaPerCount * little_endian(&bytes[5]);
  return (bytes[0] & kMagReady) != 0;
}

}  // namespace steadybeat
