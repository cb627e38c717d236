// Feeds the file "input" to the core, and writes each second's reading and cost to "output".
// benchmarks/device_image.py has the other side of these structures.
#include "app/built_image.h"
#include "boards/qemu/machine.h"
#include "core/pipeline.h"

namespace steadybeat {
namespace qemu {
namespace {

struct Job {
  uint32_t policy, method, seconds, profiled;
};

struct Sample {
  int64_t time_us;
  float values[kAxes];
  uint32_t is_ppg;
};

struct Second {
  float bpm, confidence, rmssd_ms, sdnn_ms, interval_ms[kMaxBeatsPerReading];
  float oxygen_ratio, spo2;
  uint32_t status, activity, estimator, rhythm, doubt;
  uint32_t intake_instructions, step_instructions, sensing_instructions;
  uint32_t tracker_updates, stack_bytes;
};

constexpr uint32_t kMostSamplesPerSecond = 1024;
STEADYBEAT_BENCH_MEMORY Sample samples[kMostSamplesPerSecond];

class TimedSensor final : public ActivitySensor {
 public:
  explicit TimedSensor(ActivitySensor& sensor) : sensor_(sensor) {}

  Activity sense(const SignalHistory& history) override {
    const uint32_t before = instructions();
    const Activity activity = sensor_.sense(history);
    spent += instructions() - before;
    return activity;
  }

  uint32_t spent = 0;

 private:
  ActivitySensor& sensor_;
};

Second run_second(Pipeline& pipeline, TimedSensor& sensor, uint32_t sample_count) {
  sensor.spent = 0;
  const uint32_t began = instructions();
  for (const Sample* sample = samples; sample != samples + sample_count; ++sample) {
    if (sample->is_ppg != 0) {
      pipeline.push_ppg(sample->time_us, sample->values);
    } else {
      pipeline.push_motion(MotionSensor::kAccelerometer, sample->time_us, sample->values);
    }
  }
  const uint32_t pushed = instructions();
  const Reading reading = pipeline.step();
  const uint32_t stepped = instructions();

  Second second = {};
  second.bpm = reading.bpm;
  second.confidence = reading.confidence;
  second.rmssd_ms = reading.beats.rmssd_ms;
  second.sdnn_ms = reading.beats.sdnn_ms;
  for (int i = 0; i < reading.beats.count; ++i) {
    second.interval_ms[i] = reading.beats.interval_ms[i];
  }
  second.oxygen_ratio = reading.oxygen.ratio;
  second.spo2 = reading.oxygen.spo2;
  second.status = static_cast<uint32_t>(reading.status);
  second.activity = static_cast<uint32_t>(reading.activity);
  second.estimator = static_cast<uint32_t>(reading.estimator);
  second.rhythm = static_cast<uint32_t>(reading.rhythm);
  second.doubt = static_cast<uint32_t>(reading.doubt);
  second.intake_instructions = pushed - began;
  second.step_instructions = stepped - pushed;
  second.sensing_instructions = sensor.spent;
  second.tracker_updates = pipeline.tracker_updates();
  return second;
}

}  // namespace

bool run_benchmark() {
  const HostFile input("input", HostFile::kRead);
  const HostFile output("output", HostFile::kWrite);
  Job job;
  if (!input.read(&job, sizeof job) || job.policy >= kPolicyCount) return false;

  // Static, so that they count as RAM and not as stack.
  static DenseEvaluator network(generated::kActivityModel.layers,
                                generated::kActivityModel.layer_count);
  static const Image image = built_image(network);
  static ActivityClassifier classifier(*image.activity_input, network);
  static TimedSensor sensor(classifier);
  static Pipeline pipeline({image.policies[job.policy], &sensor, image.filters[0], image.tracker,
                            static_cast<Method>(job.method), kInfraredAndRed});

  if (job.profiled != 0) start_profile();
  for (uint32_t done = 1; done <= job.seconds; ++done) {
    uint32_t count = 0;
    if (!input.read(&count, sizeof count) || count > kMostSamplesPerSecond) return false;
    if (!input.read(samples, count * sizeof(Sample))) return false;
    Second second = run_second(pipeline, sensor, count);
    if (done == job.seconds) second.stack_bytes = stack_bytes_used();
    if (!output.write(&second, sizeof second)) return false;
  }
  return job.profiled == 0 || write_profile(HostFile("profile", HostFile::kWrite));
}

}  // namespace qemu
}  // namespace steadybeat
