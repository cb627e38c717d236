#include "core/heart/tracker/network.h"

#include <cstring>

#include "core/dsp/inline.h"
#include "core/heart/tracker/host_kernel.h"

namespace steadybeat {
namespace tracker {
namespace {

// Activations saturate at 16, far above any that training produces.
constexpr int kActivationBits = kFractionBits + 4;

// Two filters at two neighbouring bins, so that each value loaded is used twice.
struct Sums {
  int32_t first0, first1, second0, second1;  // bin, and then filter
};

#ifdef __ARM_FEATURE_DSP

// Left to arrange these loads, the compiler runs out of register pairs and adds a fifth more work.
template <int kDilation>
STEADYBEAT_INLINE Sums convolve(const int16_t* weights, const int16_t* input, int32_t first_bias,
                                int32_t second_bias) {
  static_assert(kTaps == 3 && kChannels == 16, "a row is 32 bytes, and a filter 96");
  int32_t first0 = first_bias, first1 = second_bias, second0 = first_bias, second1 = second_bias;
  int32_t a0, a1, b0, b1, w0, w1;
  asm(R"(
    .irp tap, 0, 1, 2
    .irp at, 0, 8, 16, 24
      ldrd %[a0], %[a1], [%[input], #(\tap - 1) * %c[step] + \at]
      ldrd %[b0], %[b1], [%[input], #(\tap - 1) * %c[step] + \at + 32]
      ldrd %[w0], %[w1], [%[weights], #\tap * 32 + \at]
      smlad %[first0], %[a0], %[w0], %[first0]
      smlad %[first0], %[a1], %[w1], %[first0]
      smlad %[second0], %[b0], %[w0], %[second0]
      smlad %[second0], %[b1], %[w1], %[second0]
      ldrd %[w0], %[w1], [%[weights], #\tap * 32 + \at + 96]
      smlad %[first1], %[a0], %[w0], %[first1]
      smlad %[first1], %[a1], %[w1], %[first1]
      smlad %[second1], %[b0], %[w0], %[second1]
      smlad %[second1], %[b1], %[w1], %[second1]
    .endr
    .endr)"
      : [first0] "+&r"(first0), [first1] "+&r"(first1), [second0] "+&r"(second0),
        [second1] "+&r"(second1), [a0] "=&r"(a0), [a1] "=&r"(a1), [b0] "=&r"(b0), [b1] "=&r"(b1),
        [w0] "=&r"(w0), [w1] "=&r"(w1)
      : [input] "r"(input), [weights] "r"(weights), [step] "i"(32 * kDilation)
      : "memory");
  return {first0, first1, second0, second1};
}

STEADYBEAT_INLINE int16_t activate(int32_t sum) {
  int32_t result;
  asm("usat %0, %2, %1, asr %3"
      : "=r"(result)
      : "r"(sum), "I"(kActivationBits), "I"(kFractionBits));
  return static_cast<int16_t>(result);
}

#else

constexpr int kFilterSize = kTaps * kChannels;
constexpr int16_t kLargestActivation = (1 << kActivationBits) - 1;

// Compilers leave a loop this short scalar once they have unrolled it.
STEADYBEAT_INLINE int32_t dot(const int16_t* a, const int16_t* b) {
  int32_t sum = 0;
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 8
#pragma GCC unroll 1
#endif
  for (int i = 0; i < kChannels; ++i) sum += a[i] * b[i];
  return sum;
}

STEADYBEAT_INLINE void add_tap(Sums& sums, const int16_t* weights, const int16_t* input) {
  sums.first0 += dot(weights, input);
  sums.second0 += dot(weights, input + kChannels);
  sums.first1 += dot(weights + kFilterSize, input);
  sums.second1 += dot(weights + kFilterSize, input + kChannels);
}

template <int kDilation>
STEADYBEAT_INLINE Sums convolve(const int16_t* weights, const int16_t* input, int32_t first_bias,
                                int32_t second_bias) {
  Sums sums = {first_bias, second_bias, first_bias, second_bias};
  add_tap(sums, weights, input - kDilation * kChannels);
  add_tap(sums, weights + kChannels, input);
  add_tap(sums, weights + 2 * kChannels, input + kDilation * kChannels);
  return sums;
}

STEADYBEAT_INLINE int16_t activate(int32_t sum) {
  const int32_t value = sum < 0 ? 0 : sum >> kFractionBits;
  return static_cast<int16_t>(value < kLargestActivation ? value : kLargestActivation);
}

#endif

// Out of line, to have the registers to itself.
template <int kDilation>
STEADYBEAT_OUT_OF_LINE void run_two_filters(const int16_t* weights, const int16_t* input,
                                            int16_t* output, const int32_t* biases) {
  const int16_t* end = input + kBins * kChannels;
  do {
    const Sums sums = convolve<kDilation>(weights, input, biases[0], biases[1]);
    output[0] = activate(sums.first0);
    output[1] = activate(sums.first1);
    output[kChannels] = activate(sums.second0);
    output[kChannels + 1] = activate(sums.second1);
    input += 2 * kChannels;
    output += 2 * kChannels;
  } while (input != end);
}

// The result stays small enough that the first layer cannot overflow.
STEADYBEAT_INLINE int16_t mixed(int16_t feature, const int32_t* weights, const int16_t* more) {
  static_assert(kLongFeatures == 3, "written out");
  const int32_t sum = weights[0] * more[0] + weights[1] * more[1] + weights[2] * more[2];
  return static_cast<int16_t>(feature + (sum >> kFractionBits));
}

// In place, and two features at a time, so that each value loaded is used twice.
STEADYBEAT_OUT_OF_LINE void add_long_features(const TrackerModel& model, const Features& features,
                                              int16_t* input) {
  for (int c = 0; c < kBinFeatures; c += 2) {
    const int16_t* a = model.long_input[c];
    const int16_t* b = model.long_input[c + 1];
    const int32_t first[] = {a[0], a[1], a[2]};
    const int32_t second[] = {b[0], b[1], b[2]};
    int16_t* row = input + c;
    const int16_t (*bin)[kLongFeatures] = features.long_bins;
    do {
      const int16_t more[] = {(*bin)[0], (*bin)[1], (*bin)[2]};
      row[0] = mixed(row[0], first, more);
      row[1] = mixed(row[1], second, more);
      row += kChannels;
    } while (++bin != features.long_bins + kBins);
  }
}

template <int kLayer>
void run_layer(const TrackerModel& model, const int16_t* window, const int16_t* input,
               int16_t* output) {
  int32_t biases[kChannels];
  for (int c = 0; c < kChannels; ++c) {
    const int16_t* weights = model.context[kLayer][c];
    int32_t bias = weights[kWindowFeatures] * (1 << kFractionBits) + (1 << (kFractionBits - 1));
    for (int i = 0; i < kWindowFeatures; ++i) bias += weights[i] * window[i];
    biases[c] = bias;
  }
#ifdef STEADYBEAT_HOST_KERNEL
  if (run_filters_on_host(model.convolution[kLayer], biases, 1 << kLayer, kLargestActivation, input,
                          output)) {
    return;
  }
#endif
  for (int c = 0; c < kChannels; c += 2) {
    run_two_filters<1 << kLayer>(model.convolution[kLayer][c][0], input, output + c, biases + c);
  }
}

}  // namespace

Network::Network(const TrackerModel& model, const Features& features) : model_(model) {
  for (auto& rows : rows_) {
    std::memset(rows, 0, kPadding * sizeof(Row));
    std::memset(rows + kPadding + kBins, 0, kPadding * sizeof(Row));
  }
  int16_t* even = rows_[0][kPadding];
  int16_t* odd = rows_[1][kPadding];
  std::memcpy(even, features.bins, sizeof features.bins);
  add_long_features(model, features, even);
  static_assert(kLayers == 3, "one call for each layer");
  run_layer<0>(model, features.window, even, odd);
  run_layer<1>(model, features.window, odd, even);
  run_layer<2>(model, features.window, even, odd);
}

void Network::log_likelihood(float* out) const {
  constexpr float kScale = 1.0F / (kOne * kOne);
  for (int bin = 0; bin < kBins; bin += 2, out += 4) {
    const Sums sums = convolve<1>(model_.output[0][0], last_layer()[bin], 0, 0);
    out[0] = kScale * static_cast<float>(sums.first0);
    out[1] = kScale * static_cast<float>(sums.first1);
    out[2] = kScale * static_cast<float>(sums.second0);
    out[3] = kScale * static_cast<float>(sums.second1);
  }
}

void Network::summarise(const float* distribution, float* out) const {
  constexpr float kNegligible = 5e-4F;  // skipping such bins saves most of the work
  std::memset(out, 0, kChannels * sizeof(float));
  for (int bin = 0; bin < kBins; ++bin) {
    const float mass = distribution[2 * bin] + distribution[2 * bin + 1];
    if (mass < kNegligible) continue;
    const float weight = mass / kOne;
    for (int c = 0; c < kChannels; ++c) out[c] += weight * static_cast<float>(last_layer()[bin][c]);
  }
}

}  // namespace tracker
}  // namespace steadybeat
