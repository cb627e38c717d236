#include "core/heart/beats/rest_monitor.h"

#include <algorithm>

#include "core/dsp/dot_product.h"

namespace steadybeat {
namespace {

// Typing and fidgeting stay below this.
constexpr float kRestMotionG = 0.12F;
constexpr int kLongestFidgetS = 2;

// So can a gentle walk, which shows by its rhythm. The pulse itself shakes a wrist by far less.
constexpr float kFaintestGaitG = 0.03F;
constexpr float kGaitLikeness = 0.6F;
// In pairs of grid steps: 4 s, and steps or strides of 0.4 to 1.5 s.
constexpr int kPairs = 50;
constexpr int kShortestStride = 5;
constexpr int kLongestStride = 19;

// Whether the acceleration repeats. Its changes leave out gravity, and slow turns of the wrist.
bool has_gait(const SignalHistory& history) {
  float changes[kPairs][kAxes];
  for (int axis = 0; axis < kAxes; ++axis) {
    float samples[2 * kPairs + 4];
    history.read_motion(MotionSensor::kAccelerometer, axis, 2 * kPairs + 4, samples);
    const float* sample = samples;
    for (int i = 0; i < kPairs; ++i, sample += 2) {
      changes[i][axis] = sample[5] + sample[4] - sample[1] - sample[0];
    }
  }
  const float power = dot(changes[0], changes[0], kPairs * kAxes);
  for (int lag = kShortestStride; lag <= kLongestStride; ++lag) {
    const int overlap = kPairs - lag;
    if (dot(changes[0], changes[lag], overlap * kAxes) * kPairs >
        kGaitLikeness * power * static_cast<float>(overlap)) {
      return true;
    }
  }
  return false;
}

}  // namespace

int RestMonitor::step(const SignalHistory& history, float motion_g) {
  stirring_s_ = motion_g > kFaintestGaitG ? std::min(stirring_s_ + 1, int{kShortestGaitS}) : 0;
  const bool moving = motion_g >= kRestMotionG;
  moving_s_ = moving ? std::min(moving_s_ + 1, kLongestFidgetS + 1) : 0;
  const bool lasting = moving ? moving_s_ > kLongestFidgetS || rest_s_ <= kLongestFidgetS
                              : !is_still() && has_gait(history);
  rest_s_ = lasting ? 0 : std::min(rest_s_ + 1, int{kLongestRestS});
  return moving ? 0 : rest_s_;
}

}  // namespace steadybeat
