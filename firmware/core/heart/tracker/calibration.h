// Corrects the network's confidence by what it was worth on people whom training never saw, and by
// evidence that owes nothing to the network.
#pragma once

#include "core/heart/tracker/long_spectrum.h"
#include "core/heart/tracker/model.h"
#include "core/reading.h"

namespace steadybeat {
namespace tracker {

class Calibration {
 public:
  // Call once in each update, with the network's own estimate.
  float correct(const TrackerModel& model, const RateEstimate& estimate,
                const LongSpectrum& spectrum);

  // Notes the rate that another estimator gave.
  void follow(float bpm) { trusted_bpm_ = bpm; }

  void expect(float change_bpm) {
    if (trusted_bpm_ != 0.0F) trusted_bpm_ += change_bpm;
  }

  // For a track that now reads another channel.
  void forget_ridge() { updates_ = 0; }

  // Of the latest update, in the order of CalibrationCue.
  const float* cues() const { return cues_; }

 private:
  float leap_from_trusted(const RateEstimate& estimate);

  float cues_[kCalibrationCues] = {};
  float trusted_bpm_ = 0.0F;
  int updates_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
