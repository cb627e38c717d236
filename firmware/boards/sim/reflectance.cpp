#include "boards/sim/reflectance.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace steadybeat {
namespace sim {
namespace {

// A PPG has a DC level if it keeps its sign, and in most seconds swings by less than this share.
constexpr double kLargestSwingOfALevel = 0.1;
// One that has lost its level is given one, of which its usual swing is this share.
constexpr double kGivenSwing = 0.02;
constexpr double kUsualQuantile = 0.9;
constexpr double kTiny = 1e-30;

// Red's level beside infrared's. A recording's two LEDs may have had very different currents.
constexpr double kDeadRedLevel = 0.01;
constexpr double kLowestRedLevel = 0.3;
constexpr double kHighestRedLevel = 2;

// The usual value is zero + level.
struct Scale {
  double zero;
  double level;
  bool is_true;
};

double quantile(std::vector<double> values, double share) {
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

double usual_distance(std::vector<double> values, double from) {
  for (double& value : values) value = std::fabs(value - from);
  return quantile(std::move(values), kUsualQuantile);
}

double median_swing_in_a_second(const Track& ppg) {
  std::vector<double> swings;
  for (size_t i = 0; i < ppg.values.size();) {
    const int64_t end_us = ppg.time_us[i] + 1000000;
    double lowest = ppg.values[i][0];
    double highest = lowest;
    for (; i < ppg.values.size() && ppg.time_us[i] < end_us; ++i) {
      lowest = std::min<double>(lowest, ppg.values[i][0]);
      highest = std::max<double>(highest, ppg.values[i][0]);
    }
    swings.push_back(highest - lowest);
  }
  return quantile(std::move(swings), 0.5);
}

// A true level is kept, and with it the drift and the darkness that the driver must follow.
Scale scale_of(const Track& ppg) {
  std::vector<double> values;
  values.reserve(ppg.values.size());
  for (const Vector& value : ppg.values) values.push_back(value[0]);
  const double lowest = *std::min_element(values.begin(), values.end());
  const double highest = *std::max_element(values.begin(), values.end());
  const double level = usual_distance(values, 0);
  if (lowest * highest >= 0 && median_swing_in_a_second(ppg) < kLargestSwingOfALevel * level) {
    return {0, lowest < 0 ? -level : level, true};
  }
  const double median = quantile(values, 0.5);
  const double swing = usual_distance(values, median);
  const double given = std::max({std::fabs(median), swing / kGivenSwing, kTiny});
  return {median - given, given, false};
}

void rescale(Track& ppg, double zero, double level) {
  for (Vector& value : ppg.values) {
    value[0] = static_cast<float>(std::min(std::max((value[0] - zero) / level, 0.0), 1e3));
  }
}

// Zero is an LED that is off. As a gap it is dark too, and has no say in the level.
void drop_zeros(Track& ppg) {
  Track lit;
  for (size_t i = 0; i < ppg.values.size(); ++i) {
    if (ppg.values[i][0] != 0) lit.add(ppg.time_us[i], ppg.values[i]);
  }
  ppg = std::move(lit);
}

}  // namespace

void to_reflectance(Track& infrared, Track& red) {
  if (infrared.values.empty()) return;
  const Scale main = scale_of(infrared);
  rescale(infrared, main.zero, main.level);

  drop_zeros(red);
  if (red.values.empty()) return;
  Scale own = scale_of(red);
  const double usual = own.zero + own.level;
  double red_level = kUsualRedLevel;
  if (main.is_true) {
    const double recorded = std::fabs(usual / main.level);
    red_level = recorded < kDeadRedLevel
                    ? 0
                    : std::min(std::max(recorded, kLowestRedLevel), kHighestRedLevel);
  } else if (!own.is_true) {
    own = {usual - main.level, main.level, false};  // one scale keeps their swings in proportion
  }
  if (red_level == 0) {
    red = Track();
  } else {
    rescale(red, own.zero, own.level / red_level);
  }
}

}  // namespace sim
}  // namespace steadybeat
