#include "core/heart/smoothing/smoother.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/heart/smoothing/path.h"
#include "core/quality/status_judge.h"

namespace steadybeat {
namespace smoothing {
namespace {

// The path is averaged over its neighbours. A beat reaches the skin a little after the heart made
// it, and sooner in effort, so the mean is centred that much later.
constexpr float kRateSpreadS = 2.0F;
constexpr float kPulseDelayBeats = 0.3F;

// A pass supports the rate fully from the first distance, and not at all from the second.
constexpr float kSameBpm = 4.0F;
constexpr float kApartBpm = 12.0F;
constexpr float kSupportSpreadS = 4.0F;

// A logistic regression of being within 10 BPM. The weights depend on the floor.
constexpr float kOddsFloor = 0.01F;
constexpr float kSupportWeight = 0.57F;
constexpr float kBeliefWeight = 0.2F;
constexpr float kBias = 1.95F;

// Two passes are two chances to be wrongly ok, so more is asked than of a live reading, and more
// again of a backward pass that is to overrule the live one's doubt.
constexpr float kSmoothOkConfidence = 0.85F;
constexpr float kSureConfidence = 0.9F;
constexpr float kMostUncertainConfidence = 0.75F;  // under kOkConfidence
// How near a pass's rate must be to count as the same pulse.
constexpr float kWitnessBpm = 8.0F;
// A pass can stay ok for a whole window after its pulse has gone.
constexpr int kStaleS = tracker::kWindowSeconds;

// A Gaussian mean of one field, around a time in seconds from `index`.
float mean_near(const Stretch& stretch, float Second::* field, int index, float later_s,
                float spread_s) {
  const int reach = static_cast<int>(3.0F * spread_s);
  float sum = 0.0F;
  float total = 0.0F;
  for (int offset = -reach; offset <= reach; ++offset) {
    const float distance = (static_cast<float>(offset) - later_s) / spread_s;
    const float weight = fast_exp2(-0.5F * kLog2OfE * distance * distance);
    const int neighbour = std::min(std::max(index + offset, 0), stretch.count - 1);
    sum += weight * stretch.seconds[neighbour].*field;
    total += weight;
  }
  return sum / total;
}

float log_odds(float chance) {
  return fast_log2((chance + kOddsFloor) / (1.0F + kOddsFloor - chance)) / kLog2OfE;
}

float support_of(const Opinion& opinion, float bpm) {
  const float nearness = (kApartBpm - std::fabs(opinion.shown.bpm - bpm)) / (kApartBpm - kSameBpm);
  return log_odds(opinion.shown.confidence * clamp(nearness, 0.0F, 1.0F));
}

bool is_near(const Opinion& opinion, float bpm) {
  return std::fabs(opinion.shown.bpm - bpm) < kWitnessBpm;
}

bool vouches_for(const Opinion& opinion, float bpm) { return opinion.ok && is_near(opinion, bpm); }

// A path runs through anything, so it proves no pulse. One of the passes must have been ok at this
// rate, and what either held against the signal stands.
bool has_pulse(const Stretch& stretch, int index, float bpm) {
  const Second& second = stretch.seconds[index];
  if (second.suspect || second.backward.stray_light) return false;
  if (second.forward.ok) {  // in a quick change its rate may trail the true one
    return is_near(second.forward, bpm) || vouches_for(second.backward, bpm);
  }
  const bool forward_agrees =
      is_near(second.forward, bpm) && second.forward.shown.confidence >= kSuspectConfidence;
  const bool backward_is_sure =
      vouches_for(second.backward, bpm) && second.backward.shown.confidence >= kSureConfidence;
  const auto doubts = [](const Second& each) {
    return each.backward.has_rate() && !each.backward.ok;
  };
  return forward_agrees && backward_is_sure &&
         std::none_of(&second - std::min(index, kStaleS), &second, doubts);
}

void judge(const Stretch& stretch, int index, float bpm, float confidence, Reading* reading) {
  const Second& second = stretch.seconds[index];
  if (second.forward.irregular) {  // only its beats can vouch for it
    if (!second.forward.ok) reading->bpm = bpm;
    return;
  }
  reading->bpm = bpm;
  if (confidence >= kSmoothOkConfidence && has_pulse(stretch, index, bpm)) {
    reading->status = Status::kOk;
    reading->doubt = Doubt::kNone;
    reading->confidence = confidence;
    return;
  }
  reading->status = Status::kUncertain;
  reading->confidence =
      std::min(confidence, second.suspect ? kSuspectConfidence : kMostUncertainConfidence);
  const bool filling = index < tracker::kWindowSeconds - tracker::kShortestWindowSeconds;
  if (second.backward.stray_light) {
    reading->doubt = Doubt::kStrayLight;
  } else if (reading->doubt == Doubt::kNone || (reading->doubt == Doubt::kWarmingUp && !filling)) {
    reading->doubt = StatusJudge::plain_doubt(second.motion_g);
  }
  reading->beats = {};
  reading->oxygen = {};
}

}  // namespace

bool is_unbroken(const Reading& live, const Notes& notes) {
  return live.status != Status::kNoContact &&
         notes.usable_seconds >= tracker::kShortestWindowSeconds;
}

void smooth(const TrackerModel& model, const Stretch& stretch, Reading* readings) {
  find_path(model, stretch);
  for (Second& second : stretch) {
    const Opinion& other = second.backward.has_rate() ? second.backward : second.forward;
    second.support =
        0.5F * (support_of(second.forward, second.path_bpm) + support_of(other, second.path_bpm));
  }
  for (int i = 0; i < stretch.count; ++i) {
    const Second& second = stretch.seconds[i];
    if (!second.forward.has_rate()) continue;
    const float delay_s = kPulseDelayBeats * 60.0F / second.path_bpm;
    const float bpm = clamp(mean_near(stretch, &Second::path_bpm, i, delay_s, kRateSpreadS),
                            kLowestBpm, kHighestBpm);
    const float support = mean_near(stretch, &Second::support, i, 0.0F, kSupportSpreadS);
    const float belief = log_odds(second.belief.mass_near(bpm));
    judge(stretch, i, bpm, logistic(kSupportWeight * support + kBeliefWeight * belief + kBias),
          &readings[i]);
  }
}

}  // namespace smoothing
}  // namespace steadybeat
