#include "bindings.h"

NB_MODULE(_core, module) {
  module.doc() = "The firmware's own code. Private to the steadybeat package.";
  steadybeat::bind_samples(module);
  steadybeat::bind_activity(module);
  steadybeat::bind_policy(module);
  steadybeat::bind_filters(module);
  steadybeat::bind_beats(module);
  steadybeat::bind_tracker(module);
  steadybeat::bind_pipeline(module);
  steadybeat::bind_simulator(module);
}
