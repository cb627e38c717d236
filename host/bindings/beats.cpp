#include "core/activity/motion_level.h"
#include "core/heart/beats/beat_counter.h"
#include "samples.h"

namespace steadybeat {
namespace {

// A row for each second: the rate, its confidence, the chain's rate, the rhythm, whether the pulse
// has stopped, RMSSD, SDNN, the time of the last beat given, and the new intervals padded with
// zeros. `ok_bpm` is the hint of each second.
Output<double> run_beat_counter(const Samples& samples, const Input<float, 1>& ok_bpm) {
  if (ok_bpm.shape(0) != samples.whole_seconds()) {
    throw nb::value_error("one rate is needed for each whole second");
  }
  constexpr size_t kColumns = 8 + kMaxBeatsPerReading;
  std::vector<double> rows;
  BeatCounter counter;
  int second = 0;
  for_each_second(samples, [&](const SignalHistory& history) {
    const BeatCount count =
        counter.step(history, 0, second + 1, motion_level_g(history), ok_bpm(second));
    const Beats& beats = count.beats;
    const double beat_us = double{kGridStepUs} * counter.last_timed_beat() + kGridOffsetUs;
    rows.insert(rows.end(), {count.rate.bpm, count.rate.confidence, count.chain_bpm,
                             static_cast<double>(count.rhythm), count.pulse_stopped ? 1.0 : 0.0,
                             beats.rmssd_ms, beats.sdnn_ms, beat_us / 1e6});
    rows.insert(rows.end(), beats.interval_ms, beats.interval_ms + kMaxBeatsPerReading);
    ++second;
  });
  return to_numpy(std::move(rows), {samples.whole_seconds(), kColumns});
}

}  // namespace

void bind_beats(nb::module_& module) {
  using nb::literals::operator""_a;
  module.def("run_beat_counter", &run_beat_counter, "samples"_a, "ok_bpm"_a);
}

}  // namespace steadybeat
