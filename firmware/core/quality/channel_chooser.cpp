#include "core/quality/channel_chooser.h"

#include "core/dsp/fast_math.h"
#include "core/quality/pure_tone.h"

namespace steadybeat {
namespace {

// A channel's evidence is a mean of its latest confidences, and its weight is the odds of that.
constexpr float kEvidenceRate = 0.7F;
// A guess at the usual rate is right this often, which is no evidence of a pulse.
constexpr float kLuck = 0.2F;
// These keep the odds finite, and above zero.
constexpr float kLeastDoubt = 0.05F;
constexpr float kLeastOdds = 0.1F;
// The lead changes only for a channel that is clearly better.
constexpr float kLeadMargin = 1.5F;

// Red has half the pulse of infrared and as much motion, so it is tried only where infrared shows
// no pulse, and must be far surer to win.
constexpr float kNoPulseEvidence = 0.15F;
constexpr float kRedHandicap = 5.0F;
// If neither side of a trial in motion shows a pulse for this long, the other light gets its turn.
constexpr int kUpdatesToTryOtherLight = 4;
// Raw light in motion can mislead with great sharpness, so it starts far behind the difference. It
// wins where the difference has lost the pulse, as at a low saturation.
constexpr float kFirstPreference = -4.0F;
constexpr float kStrongestPreference = 6.0F;
constexpr float kPreferenceInMildMotion = 3.0F;
constexpr float kPreferenceForLead = 2.0F;
constexpr float kPreferenceForDoubt = -0.5F;
// Swamped by motion, it follows a stride as surely as a pulse, and must not win or keep the lead by
// that.
constexpr float kMostEvidenceOnRhythm = 0.25F;

// A trial lasts while the pair's lead is in doubt, and until a window is full of the difference.
constexpr int kUnsettledAfterDoubtS = 3;
constexpr int kUnsettledAfterOnsetS = 12;
// Each second earns a second of credit, so trials add at most an eighth of an update a second.
constexpr int kTrialUpdateCostS = 8;
constexpr int kShortestTrialCostS = 6 * kTrialUpdateCostS;  // time to become confident
constexpr int kMostTrialCreditS = 24 * kTrialUpdateCostS;

}  // namespace

ChannelChooser::ChannelChooser(const PpgLayout& layout)
    : layout_(layout),
      infrared_(layout.has_red_and_infrared() ? layout.channel_of(Light::kInfrared) : kNoChannel),
      red_(layout.has_red_and_infrared() ? layout.channel_of(Light::kRed) : kNoChannel),
      raw_light_(infrared_),
      pair_lead_(infrared_),
      raw_preference_(kFirstPreference),
      trial_credit_s_(kMostTrialCreditS) {}

void ChannelChooser::step(const Condition& condition, SharedMotion motion) {
  std::copy_n(condition.usable, kMaxPpgChannels, usable_);
  usable_seconds_ = condition.usable_seconds;
  if (infrared_ == kNoChannel) return;
  const bool cancelling = motion != SharedMotion::kNone && usable_[infrared_];
  swamped_ = cancelling && motion == SharedMotion::kSwamping;
  if (cancelling && !usable_[kDifferenceChannel]) {
    unsettled_s_ = kUnsettledAfterOnsetS;
    evidence_[kDifferenceChannel] = evidence_[raw_light_];
  }
  usable_[kDifferenceChannel] = cancelling;
  if (!usable_[raw_light_]) raw_light_ = other_light();
  if (!usable_[pair_lead_]) {
    evidence_[raw_light_] = evidence_[pair_lead_];
    pair_lead_ = raw_light_;
  }
  const bool in_doubt = evidence_[pair_lead_] < (cancelling ? kOkConfidence : kNoPulseEvidence);
  unsettled_s_ = std::max(unsettled_s_ - 1, in_doubt ? kUnsettledAfterDoubtS : 0);
  trial_credit_s_ = std::min(trial_credit_s_ + 1, kMostTrialCreditS);
}

ChannelList ChannelChooser::choose() {
  read_ = {};
  const auto add = [&](int channel) {
    if (!usable_[channel]) return;
    read_.channels[read_.count++] = channel;
    if (channel == lead_) std::swap(read_.channels[0], read_.channels[read_.count - 1]);
  };
  for (int c = 0; c < layout_.channels; ++c) {
    if (!is_of_pair(c)) add(c);
  }
  if (infrared_ == kNoChannel) return read_;

  // The favourite needs no trial to take the lead, but the rival does.
  const Contest pair = contest();
  if (usable_[pair.favourite]) pair_lead_ = heavier(pair_lead_, pair.favourite);
  add(pair_lead_);
  in_trial_ = unsettled_s_ > 0 && usable_[pair.favourite] && usable_[pair.rival] &&
              trial_credit_s_ >= (in_trial_ ? kTrialUpdateCostS : kShortestTrialCostS);
  if (in_trial_) {
    trial_credit_s_ -= kTrialUpdateCostS;
    add(pair_lead_ == pair.favourite ? pair.rival : pair.favourite);
  }
  return read_;
}

float ChannelChooser::judge(const SignalHistory& history, int channel, const RateEstimate& alone,
                            bool on_rhythm) {
  // Flicker is as confident as any pulse. In a channel read alone, the status sees to it.
  const bool flickers = read_.count > 1 && alone.confidence > kSuspectConfidence &&
                        is_pure_tone(history, channel, usable_seconds_, alone.bpm);
  float confidence = flickers ? 0.0F : std::max(alone.confidence - kLuck, 0.0F) / (1.0F - kLuck);
  if (on_rhythm && swamped_ && channel == raw_light_) {
    confidence = std::min(confidence, kMostEvidenceOnRhythm);
  }
  evidence_[channel] += kEvidenceRate * (confidence - evidence_[channel]);
  return weight(channel);
}

void ChannelChooser::conclude() {
  lead_ = read_.channels[0];
  for (const int channel : read_) {
    lead_ = heavier(lead_, channel);
    if (is_of_pair(channel)) pair_lead_ = heavier(pair_lead_, channel);
  }
  if (pair_lead_ != kDifferenceChannel) raw_light_ = pair_lead_;
  if (!usable_[kDifferenceChannel] || !read_.has(raw_light_)) return;
  learn_preference();
  if (in_trial_) drop_pulseless_light();
}

bool ChannelChooser::replace_lead() {
  const auto is_heir = [this](int c) { return c != lead_ && evidence_[c] >= kOkConfidence; };
  const int* heir = std::find_if(read_.begin(), read_.end(), is_heir);
  if (heir == read_.end()) return false;
  evidence_[lead_] = 0.0F;
  lead_ = *heir;
  return true;
}

void ChannelChooser::learn_preference() {
  const float raw = evidence_[raw_light_];
  const float lead = in_trial_ ? raw - evidence_[kDifferenceChannel] : 0.0F;
  const float doubt = swamped_ ? 1.0F - raw : 0.0F;
  const float change = kPreferenceForLead * lead + kPreferenceForDoubt * doubt;
  raw_preference_ = clamp(raw_preference_ + change, -kStrongestPreference, kStrongestPreference);
}

void ChannelChooser::drop_pulseless_light() {
  const bool pulseless =
      std::max(evidence_[raw_light_], evidence_[kDifferenceChannel]) < kNoPulseEvidence;
  pulseless_updates_ = pulseless && usable_[other_light()] ? pulseless_updates_ + 1 : 0;
  if (pulseless_updates_ < kUpdatesToTryOtherLight) return;
  pulseless_updates_ = 0;
  raw_light_ = other_light();
  evidence_[raw_light_] = 0.0F;
  pair_lead_ = kDifferenceChannel;
}

bool ChannelChooser::is_of_pair(int channel) const {
  return channel == infrared_ || channel == red_ || channel == kDifferenceChannel;
}

ChannelChooser::Contest ChannelChooser::contest() const {
  if (!usable_[kDifferenceChannel])
    return {infrared_, red_, usable_[infrared_] ? kRedHandicap : 0.0F};
  const float preference = raw_preference_ + (swamped_ ? 0.0F : kPreferenceInMildMotion);
  if (preference > 0.0F) return {raw_light_, kDifferenceChannel, preference};
  return {kDifferenceChannel, raw_light_, -preference};
}

float ChannelChooser::weight(int channel) const {
  const float evidence = evidence_[channel];
  const float odds = evidence / (1.0F + kLeastDoubt - evidence) + kLeastOdds;
  if (!is_of_pair(channel)) return odds;
  const Contest pair = contest();
  return channel == pair.rival ? odds * fast_exp2(-pair.handicap) : odds;
}

int ChannelChooser::heavier(int holder, int other) const {
  return weight(other) > kLeadMargin * weight(holder) ? other : holder;
}

}  // namespace steadybeat
