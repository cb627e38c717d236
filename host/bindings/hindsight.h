// Keeps what smoothing needs of a replay, and runs the pipeline backwards over each stretch.
#pragma once

#include <vector>

#include "core/pipeline.h"
#include "samples.h"

namespace steadybeat {

class Hindsight {
 public:
  // What `samples` and `config` name must outlive this.
  Hindsight(const Samples& samples, const PipelineConfig& config);

  // Call after each live reading, which is the last of `readings`. Where that ends a stretch,
  // the stretch's readings are revised.
  void step(const smoothing::Notes& notes, std::vector<Reading>& readings);
  // Call after the last one.
  void finish(std::vector<Reading>& readings);

 private:
  void read_backwards();

  const Samples& samples_;
  PipelineConfig config_;
  std::vector<smoothing::Second> stretch_;
  size_t first_reading_ = 0;
  int first_window_s_ = 0;  // how much signal that reading had
};

}  // namespace steadybeat
