// Which PPG channels are read, and how much each counts. A channel counts by the confidence that an
// estimator has in it alone. Agreement with the rate so far would reward a channel that misled it.
#pragma once

#include <algorithm>

#include "core/light/light.h"
#include "core/light/shared_motion.h"
#include "core/quality/signal_quality.h"
#include "core/reading.h"

namespace steadybeat {

// The lead comes first.
struct ChannelList {
  int count;
  int channels[kReadableChannels];

  const int* begin() const { return channels; }
  const int* end() const { return channels + count; }
  bool has(int channel) const { return std::find(begin(), end(), channel) != end(); }
};

// Every usable channel is read, except that red, infrared and their difference count as one pair.
// The device can afford one of the three, and now and then a trial of a rival beside it. At rest
// the contest is between the two lights. In motion it is between the better light and the
// difference.
class ChannelChooser {
 public:
  explicit ChannelChooser(const PpgLayout& layout);

  // Call once a second.
  void step(const Condition& condition, SharedMotion motion);

  // For one update of an estimator, which must then judge() each channel and call conclude().
  ChannelList choose();
  // Takes what that channel gives alone, and returns its weight, which is above zero.
  // `on_rhythm` says that the acceleration has a rhythm at that very rate.
  float judge(const SignalHistory& history, int channel, const RateEstimate& alone, bool on_rhythm);
  void conclude();

  // For a lead whose pulse has stopped. Returns whether a confident channel took its place.
  bool replace_lead();

  // The channel that counts most.
  int lead() const { return lead_; }
  // The same, but never the difference, which is filtered.
  int raw_lead() const { return lead_ == kDifferenceChannel ? raw_light_ : lead_; }

  void reset() { *this = ChannelChooser(layout_); }

 private:
  struct Contest {
    int favourite;
    int rival;
    float handicap;  // the rival's weight is halved this many times
  };

  bool is_of_pair(int channel) const;
  Contest contest() const;
  float weight(int channel) const;
  int heavier(int holder, int other) const;
  int other_light() const { return raw_light_ == red_ ? infrared_ : red_; }
  void learn_preference();
  void drop_pulseless_light();

  PpgLayout layout_;
  int infrared_;  // both kNoChannel, unless there are both
  int red_;
  int raw_light_;  // the better of the two
  int pair_lead_;
  int lead_ = 0;
  ChannelList read_ = {};
  int usable_seconds_ = 0;
  bool usable_[kReadableChannels] = {};
  float evidence_[kReadableChannels] = {};
  float raw_preference_;  // over the difference, as a base-2 logarithm
  int trial_credit_s_;
  int unsettled_s_ = 0;
  int pulseless_updates_ = 0;
  bool swamped_ = false;
  bool in_trial_ = false;
};

}  // namespace steadybeat
