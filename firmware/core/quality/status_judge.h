// The one home of a reading's status, and of the reason for any doubt. docs/status.md follows it.
#pragma once

#include "core/on_host.h"
#include "core/quality/ok_rule.h"
#include "core/quality/shape_monitor.h"
#include "core/quality/signal_quality.h"
#include "core/reading.h"

namespace steadybeat {

// What one second shows of a pulse.
struct PulseEvidence {
  RateEstimate rate;
  Shape shape;
  Rhythm rhythm;
  bool beats_stopped;  // they were clean until a moment ago
  float motion_g;      // motion_level_g()
};

struct Verdict {
  Status status;
  Doubt doubt;
  float confidence;
};

class StatusJudge {
 public:
  // Whether there is enough signal to seek a pulse in.
  static bool can_read(const Condition& condition);

  // Call one of these each second, as can_read() says.
  static Verdict without_signal(const Condition& condition);
  Verdict weigh(const Condition& condition, const PulseEvidence& evidence);

  // The reason for a doubt that has no cause but a poor signal in this much motion.
  static Doubt plain_doubt(float motion_g);
  // Whether the latest weigh() found a wrong shape or a break.
  STEADYBEAT_ON_HOST(bool suspected() const { return suspected_; })

 private:
  bool is_skin_gone(const Condition& condition, const PulseEvidence& evidence);
  Doubt reason(const Condition& condition, const PulseEvidence& evidence, float confidence) const;

  OkRule ok_rule_;
  float recent_motion_g_ = 0.0F;
  int bare_seconds_ = 0;
  bool pulse_seen_ = false;
  STEADYBEAT_ON_HOST(bool suspected_ = false;)
};

}  // namespace steadybeat
