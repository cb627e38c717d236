#include "boards/sim/wearer.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "boards/sim/reflectance.h"

namespace steadybeat {
namespace sim {
namespace {

// Palm down on a table, in the order of MotionSensor.
constexpr Vector kStill[] = {{{0, 0, 1}}, {{0, 0, 0}}, {{20, 0, -45}}};

}  // namespace

void Tracks::add_ppg(int64_t at_us, const float* channels, const PpgLayout& layout) {
  const int infrared_channel = std::max(layout.channel_of(Light::kInfrared), 0);
  const int red_channel = layout.channel_of(Light::kRed);
  has_red = red_channel != kNoChannel && red_channel != infrared_channel;
  infrared.add(at_us, {{channels[infrared_channel], 0, 0}});
  if (has_red) red.add(at_us, {{channels[red_channel], 0, 0}});
}

Wearer::Wearer(Tracks tracks, Placement placement, bool loop)
    : tracks_(std::move(tracks)), placement_(placement), loop_(loop) {
  to_reflectance(tracks_.infrared, tracks_.red);
  const auto cover = [this](const Track& track) {
    if (!track.time_us.empty()) duration_us_ = std::max(duration_us_, track.time_us.back());
  };
  cover(tracks_.infrared);
  cover(tracks_.red);
  for (const Track& track : tracks_.motion) cover(track);
}

bool Wearer::infrared(int64_t time_us, float& out) const {
  out = 0;
  if (is_taken_off(time_us)) return true;
  Vector value = {};
  if (!tracks_.infrared.at(in_recording(time_us), value)) return false;
  out = value[0];
  return true;
}

float Wearer::red(int64_t time_us) const {
  if (tracks_.has_red) {
    Vector value = {};
    return !is_taken_off(time_us) && tracks_.red.at(in_recording(time_us), value) ? value[0] : 0;
  }
  float light = 0;
  infrared(time_us, light);
  // The root halves every relative swing, as a finger's pulse is halved. Any motion that was put
  // into it would be a guess, and would make the recording read better or worse than it is.
  return static_cast<float>(kUsualRedLevel) * std::sqrt(light);
}

bool Wearer::motion(MotionSensor sensor, int64_t time_us, Vector& out) const {
  const Track& track = tracks_.motion[static_cast<size_t>(sensor)];
  Vector body = kStill[static_cast<size_t>(sensor)];
  const bool present = track.values.empty() || track.at(in_recording(time_us), body);
  // The board's x points to the hand. On a finger it is also rolled over to the palm's side.
  out = placement_ == Placement::kWrist ? Vector{{-body[0], -body[1], body[2]}}
                                        : Vector{{-body[0], body[1], -body[2]}};
  return present;
}

bool Wearer::is_taken_off(int64_t time_us) const {
  return !loop_ && time_us > duration_us_ + kLongestBridgeUs;
}

int64_t Wearer::in_recording(int64_t time_us) const {
  return loop_ ? time_us % duration_us_ : std::min(time_us, duration_us_);
}

}  // namespace sim
}  // namespace steadybeat
