#include "drivers/bmi270.h"

#include <algorithm>

namespace steadybeat {
namespace {

constexpr uint8_t kInertialAddress = 0x68;
constexpr RegisterValue kInertialIdentity = {0x00, 0x24};
constexpr uint8_t kInternalStatus = 0x21;
constexpr uint8_t kFifoLength = 0x24;
constexpr uint8_t kFifoData = 0x26;
constexpr uint8_t kFifoContents = 0x49;
constexpr uint8_t kPowerControl = 0x7D;
constexpr uint8_t kCommand = 0x7E;

constexpr uint8_t kStatusMessageMask = 0x0F;
constexpr uint8_t kConfigurationLoaded = 0x01;
constexpr RegisterValue kAccAt100Hz = {0x40, 0xA8};
constexpr RegisterValue kAcc8G = {0x41, 0x02};
constexpr RegisterValue kGyroAt100Hz = {0x42, 0xA8};
constexpr RegisterValue kGyro2000Dps = {0x43, 0x00};
constexpr RegisterValue kFifoTakesEveryFilteredSample = {0x45, 0x88};
constexpr RegisterValue kFifoKeepsNewest = {0x48, 0x00};
// In that mode the chip needs 450 us after each write.
constexpr RegisterValue kNoAdvancedPowerSave = {0x7C, 0x00};
constexpr uint8_t kAccInFifo = 0x40;
constexpr uint8_t kBothInFifo = 0xC0;
constexpr uint8_t kAccOn = 0x04;
constexpr uint8_t kBothOn = 0x06;
constexpr uint8_t kFlushFifo = 0xB0;
constexpr int kFifoLengthMask = 0x3FFF;

constexpr uint8_t kMagneticAddress = 0x10;
constexpr uint8_t kMagReadyRegister = 0x48;
constexpr uint8_t kMagReady = 0x01;
constexpr RegisterValue kMagSuspended = {0x4B, 0x00};

constexpr float kGPerCount = 1.0F / 4096.0F;
constexpr float kDpsPerCount = 1.0F / 16.384F;

constexpr int kFramesPerRead = 16;
// The FIFO holds seconds, but by then the readings that those samples belong to are due.
constexpr int kLongestBacklog = 2 * kMotionBatchSize;
static_assert(kFramesPerRead * 2 * kAxesBytes <= kLongestBusRead, "a read must fit the bus");

int frame_bytes(bool with_gyro) { return with_gyro ? 2 * kAxesBytes : kAxesBytes; }

}  // namespace

Bmi270::Bmi270(Bus& bus, BoschLibrary& library)
    : Imu(bus, kBmi270RateHz),
      inertial_(bus_, kInertialAddress),
      magnetic_(bus_, kMagneticAddress),
      library_(library) {}

Setup Bmi270::start(Clock& clock, MotionNeeds needs) {
  const Setup identified = inertial_.identify(kInertialIdentity);
  if (identified != Setup::kDone) return identified;
  if (!is_configured() && !(library_.load_configuration() && is_configured())) {
    return Setup::kFailed;
  }
  if (!inertial_.write(kNoAdvancedPowerSave.reg, kNoAdvancedPowerSave.value)) return Setup::kFailed;
  clock.sleep_ms(2);
  const bool started = start_magnetometer(needs.magnetometer) &&
                       inertial_.set({kNoAdvancedPowerSave,
                                      kAccAt100Hz,
                                      kAcc8G,
                                      kGyroAt100Hz,
                                      kGyro2000Dps,
                                      kFifoTakesEveryFilteredSample,
                                      kFifoKeepsNewest,
                                      {kFifoContents, needs.gyroscope ? kBothInFifo : kAccInFifo},
                                      {kPowerControl, needs.gyroscope ? kBothOn : kAccOn}}) &&
                       inertial_.write(kCommand, kFlushFifo);
  return started ? Setup::kDone : Setup::kFailed;
}

bool Bmi270::is_configured() {
  uint8_t status = 0;
  return inertial_.read(kInternalStatus, &status, 1) &&
         (status & kStatusMessageMask) == kConfigurationLoaded;
}

bool Bmi270::start_magnetometer(bool on) {
  if (on) return library_.start_magnetometer();
  magnetic_.set({kMagSuspended});  // a failure here costs current, and must not cost the heart rate
  return true;
}

bool Bmi270::read_level(bool with_gyro, FifoLevel& level) {
  uint8_t length[2];
  if (!inertial_.read(kFifoLength, length, sizeof length)) return false;
  level.frames = ((length[0] | length[1] << 8) & kFifoLengthMask) / frame_bytes(with_gyro);
  if (level.frames <= kLongestBacklog) return true;
  level = {0, true};
  return inertial_.write(kCommand, kFlushFifo);
}

int Bmi270::read_frames(bool with_gyro, int count, MotionFrame* frames) {
  const int size = frame_bytes(with_gyro);
  for (int done = 0; done < count; done += kFramesPerRead) {
    uint8_t bytes[kFramesPerRead * 2 * kAxesBytes];
    const int part = std::min(count - done, kFramesPerRead);
    if (!inertial_.read(kFifoData, bytes, static_cast<size_t>(part) * size)) return done;
    for (int i = 0; i < part; ++i) {
      const uint8_t* frame = &bytes[i * size];
      if (with_gyro) to_board_frame(frame, kDpsPerCount, frames[done + i].gyro_dps);
      to_board_frame(frame + size - kAxesBytes, kGPerCount, frames[done + i].acc_g);
    }
  }
  return count;
}

// The chip is soldered a quarter turn from the board's frame.
void Bmi270::to_board_frame(const uint8_t* bytes, float scale, float* xyz) {
  xyz[0] = -scale * little_endian(&bytes[2]);
  xyz[1] = scale * little_endian(&bytes[0]);
  xyz[2] = scale * little_endian(&bytes[4]);
}

bool Bmi270::read_magnetometer(float* mag_ut) {
  uint8_t status = 0;
  return magnetic_.read(kMagReadyRegister, &status, 1) && (status & kMagReady) != 0 &&
         library_.read_magnetometer(mag_ut);
}

}  // namespace steadybeat
