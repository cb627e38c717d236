// Prints what seeded random networks give, from weights small enough to pass a signal to weights
// that saturate the activations.
#include <cstdio>
#include <random>

#include "core/heart/tracker/network.h"

using namespace steadybeat;
using namespace steadybeat::tracker;

int main() {
  std::mt19937 generator(1);
  const auto fill = [&](int16_t& value, int largest) {
    value = static_cast<int16_t>(static_cast<int>(generator() % (2 * largest + 1)) - largest);
  };
  for (int largest = 64; largest <= kLargestWeight; largest += 64) {
    TrackerModel model = {};
    Features features = {};
    for (auto& layer : model.convolution)
      for (auto& filter : layer)
        for (auto& tap : filter)
          for (auto& weight : tap) fill(weight, largest);
    for (auto& layer : model.context)
      for (auto& filter : layer)
        for (auto& weight : filter) fill(weight, largest);
    for (auto& filter : model.output)
      for (auto& tap : filter)
        for (auto& weight : tap) fill(weight, largest);
    for (auto& bin : features.bins)
      for (auto& feature : bin) fill(feature, 3 << kFractionBits);
    for (auto& feature : features.window) fill(feature, 3 << kFractionBits);

    float logarithms[kRates];
    Network(model, features).log_likelihood(logarithms);
    for (const float value : logarithms) std::printf("%a\n", value);
  }
}
