// The simulator with no Python: prints the device's readings for a plain recording CSV, or for half
// a minute of a synthetic pulse.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <utility>

#include "boards/sim/simulator.h"

namespace steadybeat {
namespace {

constexpr char kColumns[] = "time_s,ppg,acc_x,acc_y,acc_z";
constexpr char kByteOrderMark[] = "\xEF\xBB\xBF";
constexpr int kColumnCount = 5;
constexpr double kLongestRecordingS = 1e6;

constexpr const char* kStatuses[] = {"ok", "uncertain", "warming_up", "no_contact", "sensor_fault"};
constexpr const char* kActivities[] = {"sit", "stand", "walk", "run", ""};
constexpr const char* kEstimators[] = {"peaks", "walk", "run", "tracker", "tracker_slow"};

sim::Tracks synthetic_pulse() {
  constexpr double kRadiansPerSample = 2 * 3.14159265358979 * 72 / 60 / 100;
  sim::Tracks tracks;
  for (int i = 0; i <= 3000; ++i) {
    const double beat = kRadiansPerSample * i;
    const double pulse = std::sin(beat) + 0.45 * std::sin(2 * beat - 0.9);
    tracks.infrared.add(int64_t{i} * 10000, {{static_cast<float>(110000 - 250 * pulse), 0, 0}});
  }
  return tracks;
}

// An empty cell is a missing sample.
bool parse_row(const std::string& line, double* cells) {
  const char* at = line.c_str();
  for (int column = 0; column < kColumnCount; ++column) {
    char* end = nullptr;
    const double value = std::strtod(at, &end);
    cells[column] = end == at ? std::nan("") : value;
    if (*end != ',' && (column + 1 < kColumnCount || (*end != '\0' && *end != '\r'))) return false;
    at = end + 1;
  }
  return true;
}

// Returns what is wrong with the file, if anything.
std::string read_recording(const char* path, sim::Tracks& tracks) {
  std::ifstream file(path);
  std::string line;
  if (!std::getline(file, line)) return "cannot be read, or is empty";
  if (line.rfind(kByteOrderMark, 0) == 0) line.erase(0, sizeof kByteOrderMark - 1);
  if (line.rfind(kColumns, 0) != 0) return std::string("does not start with ") + kColumns;
  double first_s = std::nan("");
  double last_s = 0;
  for (int number = 2; std::getline(file, line); ++number) {
    if (line.find_first_not_of(" ,\r") == std::string::npos) continue;
    double cells[kColumnCount] = {};
    const bool parsed = parse_row(line, cells);
    if (std::isnan(first_s)) first_s = cells[0];
    const double time_s = cells[0] - first_s;
    if (!parsed || !(time_s >= last_s && time_s < kLongestRecordingS)) {
      return "needs five numbers in order of time on line " + std::to_string(number);
    }
    last_s = time_s;
    const auto cell = [&](int column) { return static_cast<float>(cells[column]); };
    tracks.infrared.add(std::llround(1e6 * time_s), {{cell(1), 0, 0}});
    tracks.motion[0].add(std::llround(1e6 * time_s), {{cell(2), cell(3), cell(4)}});
  }
  return tracks.infrared.values.empty() ? "has no PPG" : "";
}

void print_readings(sim::Tracks tracks) {
  sim::Simulator simulator(std::move(tracks), sim::shipped_image(), {});
  std::puts("time_s,bpm,confidence,status,activity,filter");
  uint32_t printed_s = 0;
  for (int64_t time_us = 0; printed_s < simulator.duration_us() / 1000000; time_us += 10000) {
    simulator.run_until(time_us);
    const Reading reading = simulator.last_reading();
    if (reading.time_s == printed_s) continue;
    printed_s = reading.time_s;
    std::printf("%u,", static_cast<unsigned>(printed_s));
    if (reading.bpm > 0) std::printf("%.1f", static_cast<double>(reading.bpm));
    std::printf(",%.3f,%s,%s,%s\n", static_cast<double>(reading.confidence),
                kStatuses[static_cast<int>(reading.status)],
                kActivities[static_cast<int>(reading.activity)],
                kEstimators[static_cast<int>(reading.estimator)]);
  }
}

int run(int argument_count, char** arguments) {
  if (argument_count == 1) {
    std::fputs("No recording was given, so this is a synthetic pulse of 72 BPM.\n", stderr);
    print_readings(synthetic_pulse());
    return 0;
  }
  if (argument_count > 2 || arguments[1][0] == '-') {
    std::fprintf(stderr, "Usage: %s [RECORDING.csv]\n", arguments[0]);
    return 2;
  }
  sim::Tracks tracks;
  const std::string problem = read_recording(arguments[1], tracks);
  if (!problem.empty()) {
    std::fprintf(stderr, "Error: %s %s. For other formats, run: steadybeat monitor --simulate\n",
                 arguments[1], problem.c_str());
    return 2;
  }
  if (tracks.motion[0].values.empty()) {
    std::fputs("There is no acceleration, so the simulated device lies still.\n", stderr);
  }
  print_readings(std::move(tracks));
  return 0;
}

}  // namespace
}  // namespace steadybeat

// NOLINTNEXTLINE(bugprone-exception-escape): with no memory left there is nothing better to do
int main(int argument_count, char** arguments) {
  return steadybeat::run(argument_count, arguments);
}
