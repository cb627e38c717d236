#include "boards/sim/optics.h"

#include <cmath>

namespace steadybeat {
namespace sim {
namespace {

constexpr double kPi = 3.14159265358979323846;

// From makers' logs of a real chip, whose LED settings are inferred.
constexpr double kSkin = 4000;
constexpr ReturnedLight kOpenAir = {575, 70, 2.3};
constexpr ReturnedLight kWhiteCover = {5600, 3800, 4.3};
// The cover's light wandered by a thousandth, which white noise alone would not show.
constexpr double kCoverWander = 0.0005;
constexpr double kCoverWanderHz = 0.04;

// Assumed: sunlight that the chip cannot cancel fills its range.
constexpr double kSunlight = 1e6;

// A rectified sine less its mean, whose fundamental has an amplitude of 1.
double flicker(double rate_hz, double time_us) {
  return 0.75 * kPi * (std::fabs(std::sin(kPi * rate_hz * 1e-6 * time_us)) - 2 / kPi);
}

}  // namespace

bool Optics::returned(int64_t time_us, ReturnedLight& out) {
  float reflectance = 0;
  if (!wearer_.infrared(time_us, reflectance)) return false;
  if (faults_.has(Fault::kOnDesk)) {
    const double phase = 2 * kPi * kCoverWanderHz * 1e-6 * static_cast<double>(time_us);
    const double share = faults_.amount(Fault::kOnDesk) * (1 + kCoverWander * std::sin(phase));
    out = {share * kWhiteCover.infrared, share * kWhiteCover.red, kWhiteCover.noise};
  } else if (faults_.has(Fault::kOffSkin) || wearer_.is_taken_off(time_us)) {
    out = kOpenAir;
  } else {
    const double skin = kSkin * (1 + faults_.amount(Fault::kLightChange));
    out = {skin * reflectance, skin * wearer_.red(time_us), 0};
  }
  out.red *= 1 + faults_.amount(Fault::kRedLightChange);
  if (out.noise > 0) out.noise *= noise();
  return true;
}

double Optics::stray(double time_us) const {
  double light = faults_.has(Fault::kSunlight) ? kSunlight : 0;
  if (faults_.has(Fault::kLampAt100Hz)) {
    light += faults_.amount(Fault::kLampAt100Hz) * flicker(100, time_us);
  }
  if (faults_.has(Fault::kLampAt120Hz)) {
    light += faults_.amount(Fault::kLampAt120Hz) * flicker(120, time_us);
  }
  return light;
}

// Three uniform draws sum to a variance of 1. The library's distributions differ between platforms.
double Optics::noise() {
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += 2 * static_cast<double>(random_()) / std::minstd_rand::max() - 1;
  return sum;
}

}  // namespace sim
}  // namespace steadybeat
