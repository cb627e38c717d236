#include "core/heart/tracker/long_spectrum.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/dsp/fft.h"
#include "core/heart/tracker/fixed_point.h"
#include "core/heart/tracker/lag_canceller.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr int kLongFftSize = kFftSize / 2;  // at half the rate, that gives the same bins
constexpr int32_t kShortestAge = 2 * kGridRateHz - kGridLag;
constexpr int kHeightMemory = 8;  // spectra
constexpr float kTiny = 1e-3F;
// Keeps a logarithm from following the noise down.
constexpr float kHeightFloor = 0.3F;
constexpr int kHeightGain = 2;

constexpr int kRidgeBins = 2;
constexpr float kPowerFloor = 1e-4F * kOne * kOne;

}  // namespace

void LongSpectrum::update(const LongHistory& history, int channel, int usable_seconds,
                          int32_t end) {
  if (spectra_seen_ > 0 && end - taken_at_ < kShortestAge) return;
  taken_at_ = end;
  spectra_seen_ = std::min(spectra_seen_ + 1, kHeightMemory);
  const LongSignals signals(history, channel);
  take(Window(signals, history.blocks(usable_seconds), Span::kLong));
}

// Out of line, so that its arrays leave the stack before the short window's arrive.
STEADYBEAT_OUT_OF_LINE void LongSpectrum::take(const Window& window) {
  float data[kLongFftSize];
  window.weighted_ppg(data);
  cancel_lagged_motion(window, data);
  std::fill(data + kWindow, data + kLongFftSize, 0.0F);
  real_fft(data, kLongFftSize);
  data[1] = 0.0F;  // the Nyquist term, which is packed beside DC
  for (int k = 0; k < kLongBins; ++k) {
    data[k] = std::sqrt(data[2 * k] * data[2 * k] + data[2 * k + 1] * data[2 * k + 1]);
  }
  const float* band = data + kFirstBin;
  quantise(data, kLongBins, largest_of(band, kBins) + kTiny, share_, 1);

  float sum = kTiny;
  for (int k = 0; k < kBins; ++k) sum += band[k];
  const float scale = kBins / sum;
  for (int k = 0; k < kBins; ++k) {
    const int height = kHeightGain * quarter_log2(band[k] * scale + kHeightFloor);
    int16_t& lasting = lasting_height_[k];
    lasting = static_cast<int16_t>(lasting + (height - lasting) / spectra_seen_);
  }
}

float LongSpectrum::ridge_at(float bpm) const {
  const int middle = static_cast<int>(std::lround(bpm / kBpmPerBin));
  const auto power = [this](int first, int last) {
    int32_t sum = 0;
    for (int k = first; k <= last; ++k) sum += share_[k] * share_[k];
    return sum;
  };
  const int first = std::max(middle - kSurroundingBins, kFirstBin - kRidgeBins);
  const int last = middle + kSurroundingBins;
  const int32_t ridge = power(middle - kRidgeBins, middle + kRidgeBins);
  const float around = static_cast<float>(power(first, last) - ridge) /
                       static_cast<float>(last - first - 2 * kRidgeBins);
  return fast_log2((static_cast<float>(ridge) / (2 * kRidgeBins + 1) + kPowerFloor) /
                   (around + kPowerFloor));
}

}  // namespace tracker
}  // namespace steadybeat
