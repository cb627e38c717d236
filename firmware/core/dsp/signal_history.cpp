#include "core/dsp/signal_history.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace {

// Beyond any sensor's counts, and small enough that sums of squares stay finite.
constexpr float kLargestSample = 1e15F;

STEADYBEAT_INLINE bool usable(float value) { return std::fabs(value) < kLargestSample; }

template <typename Stream>
STEADYBEAT_OUT_OF_LINE void push_axes(Stream& stream, const float* xyz, int64_t time_us) {
  if (usable(xyz[0]) && usable(xyz[1]) && usable(xyz[2])) stream.template push<kAxes>(time_us, xyz);
}

STEADYBEAT_INLINE bool keep_if_usable(float value, float& latest) {
  if (!usable(value)) return false;
  latest = value;
  return true;
}

template <int kChannels, typename Stream>
STEADYBEAT_OUT_OF_LINE const float* push_channels(Stream& stream, const float* values,
                                                  int64_t time_us, float* latest) {
  bool any = keep_if_usable(values[0], latest[0]);
  if (kChannels > 1) any |= keep_if_usable(values[1], latest[1]);
  if (kChannels > 2) any |= keep_if_usable(values[2], latest[2]);
  if (!any) return nullptr;
  stream.template push<kChannels>(time_us, latest);
  return latest;
}

}  // namespace

const float* SignalHistory::push_ppg(int64_t time_us, const float* channels) {
  if (ppg_.channels() == 1) return push_channels<1>(ppg_, channels, time_us, latest_ppg_);
  if (ppg_.channels() == 2) return push_channels<2>(ppg_, channels, time_us, latest_ppg_);
  return push_channels<3>(ppg_, channels, time_us, latest_ppg_);
}

void SignalHistory::push_motion(MotionSensor sensor, int64_t time_us, const float* xyz) {
  if (sensor == MotionSensor::kAccelerometer) {
    push_axes(acc_g_, xyz, time_us);
  } else {
    push_axes(sensor == MotionSensor::kGyroscope ? gyro_dps_ : mag_, xyz, time_us);
  }
}

void SignalHistory::advance_to(int64_t time_us) {
  ppg_.advance_to(time_us);
  acc_g_.advance_to(time_us);
  gyro_dps_.advance_to(time_us);
  mag_.advance_to(time_us);
  end_ = std::min({ppg_.count(), acc_g_.count(), gyro_dps_.count(), mag_.count()});
}

void SignalHistory::write_difference(const float* samples, int length) {
  for (int i = 0; i < length; ++i) difference_.at(end_ - length + i) = samples[i];
}

void SignalHistory::read_ppg(int channel, int length, float* out) const {
  if (channel == kDifferenceChannel) {
    difference_.copy(end_, length, out);
  } else {
    ppg_.copy(channel, end_, length, out);
  }
}

void SignalHistory::read_motion(MotionSensor sensor, int axis, int length, float* out) const {
  if (sensor == MotionSensor::kAccelerometer) {
    acc_g_.copy(axis, end_, length, out);
  } else {
    (sensor == MotionSensor::kGyroscope ? gyro_dps_ : mag_).copy(axis, end_, length, out);
  }
}

int32_t SignalHistory::unbroken_motion(MotionSensor sensor) const {
  if (sensor == MotionSensor::kAccelerometer) return unbroken(acc_g_);
  return unbroken(sensor == MotionSensor::kGyroscope ? gyro_dps_ : mag_);
}

}  // namespace steadybeat
