#include "core/heart/smoothing/second.h"

#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace smoothing {
namespace {

// Windows overlap, and the two passes see the same one, so each likelihood counts only in part.
constexpr float kForwardWeight = 0.35F;
constexpr float kBackwardWeight = 0.25F;

// A pass's own rate knows of rhythms and leaps, which its likelihood does not.
constexpr float kShownWeight = 0.1F;
constexpr float kCountedWeight = 0.3F;
constexpr float kRateSpreadBpm = 3.0F;

// Reversed, a pulse's second wave comes before its beat, and may be taken for one. So beats that
// were counted with confidence silence a backward pass that is this far from them.
constexpr float kContradictionBpm = 10.0F;

Opinion opinion_of(const Reading& reading, const Notes& notes) {
  if (reading.bpm == 0.0F) return {};
  return {{reading.bpm, reading.confidence},
          notes.counted,
          reading.status == Status::kOk,
          reading.rhythm == Rhythm::kIrregular,
          reading.doubt == Doubt::kStrayLight};
}

}  // namespace

Second::Second(const Reading& live, const Notes& notes)
    : forward(opinion_of(live, notes)), motion_g(notes.motion_g), suspect(notes.suspect) {
  add(forward, notes, kForwardWeight);
}

void Second::add_backward(const Reading& reading, const Notes& notes) {
  const bool contradicted = forward.is_from_beats() && forward.ok &&
                            std::fabs(reading.bpm - forward.shown.bpm) > kContradictionBpm;
  if (contradicted) return;
  backward = opinion_of(reading, notes);
  add(backward, notes, kBackwardWeight);
}

void Second::add(const Opinion& opinion, const Notes& notes, float weight) {
  if (!opinion.has_rate()) return;
  if (notes.likelihood != nullptr) {
    if (opinion.is_from_beats()) weight *= 1.0F - opinion.counted.confidence;
    const float* likelihood = notes.likelihood->values();
    for (int i = 0; i < tracker::kRates; ++i) {
      log_likelihood[i] += weight / kLog2OfE * fast_log2(likelihood[i]);
    }
  }
  pull_toward(opinion.shown.bpm, kRateSpreadBpm, kShownWeight * opinion.shown.confidence,
              log_likelihood);
  if (opinion.counted.bpm == 0.0F) return;
  pull_toward(opinion.counted.bpm, kRateSpreadBpm, kCountedWeight * opinion.counted.confidence,
              log_likelihood);
}

void pull_toward(float bpm, float spread_bpm, float weight, float* log_likelihood) {
  for (int i = 0; i < tracker::kRates; ++i) {
    const float rate_bpm = tracker::kFirstRateBpm + tracker::kBpmPerRate * static_cast<float>(i);
    const float distance = (rate_bpm - bpm) / spread_bpm;
    log_likelihood[i] -= weight / kLog2OfE * fast_log2(1.0F + distance * distance);
  }
}

}  // namespace smoothing
}  // namespace steadybeat
