// The spectrum of sixteen seconds of one PPG channel, with the motion taken out. It is slow to
// follow a change, but shows a weak pulse that one short window cannot.
#pragma once

#include <cstdint>

#include "core/heart/tracker/long_history.h"

namespace steadybeat {
namespace tracker {

class LongSpectrum {
 public:
  // Takes the spectrum again if it is two seconds old. `end` is the signal history's.
  void update(const LongHistory& history, int channel, int usable_seconds, int32_t end);

  // In fixed point. Bins are those of the short spectra.
  // The magnitude, as a share of the band's peak.
  int16_t share(int bin) const { return share_[bin]; }
  // The logarithm of that over the band's mean, averaged over the last spectra.
  int16_t lasting_height(int bin) const { return lasting_height_[bin - kFirstBin]; }

  // The power within 6 BPM of a rate over that from 6 to 45 BPM away, as a base-2 logarithm.
  // `bpm` is from kLowestBpm to kHighestBpm.
  float ridge_at(float bpm) const;

  void forget() { spectra_seen_ = 0; }

 private:
  static constexpr int kSurroundingBins = 15;
  static constexpr int kLongBins = kFirstBin + kBins + kSurroundingBins;

  void take(const Window& window);

  int16_t share_[kLongBins] = {};
  int16_t lasting_height_[kBins] = {};
  int32_t taken_at_ = 0;
  int spectra_seen_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
