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
  has_unpaired_ = false;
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
  if ((raw_bits_ & kRawRed) == 0) return put_light(kInfrared, sample);
  if (sample.red == 0.0F && (raw_bits_ & kRawRedGaps) == 0) return;
  if (red_rate_ == RedRate::kHalf) return add_to_pair(sample);
  put_light(kBothLights, sample);
}

void SamplePacker::add_to_pair(const PpgSample& sample) {
  const PpgSample first = unpaired_;
  if (has_unpaired_ && sample.time_us - first.time_us <= kLongestStepUs) {
    const bool has_red = first.red > 0.0F && sample.red > 0.0F;
    put_light(kBothLights,
              {(first.time_us + sample.time_us) / 2, 0.5F * (first.infrared + sample.infrared),
               has_red ? 0.5F * (first.red + sample.red) : 0.0F});
    has_unpaired_ = false;
    return;
  }
  if (has_unpaired_) put_light(kBothLights, first);  // no mean reaches across a gap
  unpaired_ = sample;
  has_unpaired_ = true;
}

void SamplePacker::put_light(Kind kind, const PpgSample& sample) {
  Waiting& waiting = open(kind, sample.time_us);
  waiting.values.put(rounded(sample.infrared, 0, kHighestLight), 3);
  if (kind == kBothLights) waiting.values.put(rounded(sample.red, 0, kHighestLight), 3);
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
  const int periods = kind == kBothLights && red_rate_ == RedRate::kHalf ? 2 : 1;
  if (time_us - waiting.last_us > int64_t{periods} * kLongestStepUs) close(kind);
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
