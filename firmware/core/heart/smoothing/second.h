// What smoothing knows of one second. Only a computer has room for a recording's worth.
#pragma once

#include "core/heart/tracker/rate_distribution.h"
#include "core/reading.h"

namespace steadybeat {
namespace smoothing {

// What a pipeline knew beside its latest reading.
struct Notes {
  const tracker::RateDistribution* likelihood;  // null unless the tracker has just updated
  RateEstimate counted;                         // from the beats alone
  float motion_g;
  int usable_seconds;
  bool suspect;  // a wrong shape or a break held the confidence down
};

// What one pass through the recording made of a window. A rate of zero means nothing.
struct Opinion {
  RateEstimate shown;
  RateEstimate counted;
  bool ok = false;
  bool irregular = false;
  bool stray_light = false;

  bool has_rate() const { return shown.bpm > 0.0F; }
  bool is_from_beats() const { return has_rate() && shown.bpm == counted.bpm; }
};

struct Second {
  Second(const Reading& live, const Notes& notes);
  // Takes what a pipeline that is fed backwards in time read from the same window.
  void add_backward(const Reading& reading, const Notes& notes);

  Opinion forward;
  Opinion backward;
  float motion_g;
  bool suspect;
  float log_likelihood[tracker::kRates] = {};  // natural, of both passes

  // From here on, the steps of smooth() write.
  float effort_bpm = 0.0F;  // what the motion adds to the rate
  float usual_bpm = 0.0F;
  float usual_weight = 0.0F;
  tracker::RateDistribution belief = tracker::RateDistribution::uniform();
  float path_bpm = 0.0F;
  float support = 0.0F;  // the passes' log-odds that the rate is right

 private:
  void add(const Opinion& opinion, const Notes& notes, float weight);
};

// Consecutive seconds on the skin, with no break in the signal.
struct Stretch {
  Second* seconds;
  int count;

  Second* begin() const { return seconds; }
  Second* end() const { return seconds + count; }
};

// Makes rates near `bpm` likelier. The pull has long tails, so that firm evidence can overrule it.
void pull_toward(float bpm, float spread_bpm, float weight, float* log_likelihood);

}  // namespace smoothing
}  // namespace steadybeat
