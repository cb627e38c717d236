#include "app/sample_packer.h"

namespace steadybeat {
namespace {

constexpr int kSequenceBits = 13;
constexpr int kTickUs = 100;
// A packet's samples are evenly spaced, so a longer step than a sensor's period starts a new one.
constexpr int32_t kLongestStepUs = 14000;

constexpr int32_t kHighestLight = 0xFFFFFF;
constexpr float kCountsPerG = 4096.0F;
constexpr float kCountsPerDps = 16.0F;
constexpr float kCountsPerMicrotesla = 16.0F;

}  // namespace

void SamplePacker::choose(uint8_t raw_bits) {
  if (raw_bits == raw_bits_) return;
  raw_bits_ = raw_bits;
  for (Waiting& waiting : waiting_) waiting.values.length = 0;
}

void SamplePacker::add(const PpgBatch& ppg, const MotionBatch& motion) {
  if ((raw_bits_ & kRawOn) == 0) return;
  for (int i = 0; i < ppg.count; ++i) add_light(ppg.samples[i]);
  const bool with_gyro = motion.has_gyro && (raw_bits_ & kRawGyroscope) != 0;
  for (int i = 0; i < motion.count; ++i) {
    const int64_t time_us = motion.stamps.at(i);
    add_axes(kAcceleration, time_us, motion.frames[i].acc_g, kCountsPerG);
    if (with_gyro) add_axes(kRotation, time_us, motion.frames[i].gyro_dps, kCountsPerDps);
  }
  if (motion.has_mag && (raw_bits_ & kRawMagnetometer) != 0) {
    add_axes(kField, motion.mag_time_us, motion.mag_ut, kCountsPerMicrotesla);
    close(kField);
  }
}

void SamplePacker::add_light(const PpgSample& sample) {
  const bool with_red = (raw_bits_ & kRawRed) != 0;
  if (with_red && sample.red == 0.0F) return;  // not lit yet
  const Kind kind = with_red ? kBothLights : kInfrared;
  Waiting& waiting = open(kind, sample.time_us);
  waiting.values.put(rounded(sample.infrared, 0, kHighestLight), 3);
  if (with_red) waiting.values.put(rounded(sample.red, 0, kHighestLight), 3);
  close_if_full(kind);
}

void SamplePacker::add_axes(Kind kind, int64_t time_us, const float* xyz, float counts_per_unit) {
  Waiting& waiting = open(kind, time_us);
  for (int axis = 0; axis < 3; ++axis) {
    waiting.values.put(rounded(counts_per_unit * xyz[axis], INT16_MIN, INT16_MAX), 2);
  }
  close_if_full(kind);
}

SamplePacker::Waiting& SamplePacker::open(Kind kind, int64_t time_us) {
  Waiting& waiting = waiting_[kind];
  if (time_us - waiting.last_us > kLongestStepUs) close(kind);
  if (waiting.values.length == 0) waiting.first_us = time_us;
  waiting.last_us = time_us;
  return waiting;
}

void SamplePacker::close_if_full(Kind kind) {
  if (waiting_[kind].values.length == sizeof waiting_[kind].values.data) close(kind);
}

void SamplePacker::close(Kind kind) {
  Waiting& waiting = waiting_[kind];
  if (waiting.values.length == 0) return;
  const int64_t first_ticks = waiting.first_us / kTickUs;
  Packet packet;
  packet.put(uint32_t{kind} << kSequenceBits | sequence_++ % (1U << kSequenceBits), 2);
  packet.put(static_cast<uint32_t>(first_ticks), 4);
  packet.put(static_cast<uint32_t>(waiting.last_us - waiting.first_us), 2);
  packet.append(waiting.values.data, waiting.values.length);
  waiting.values.length = 0;
  sink_.send_samples(packet);
}

}  // namespace steadybeat
