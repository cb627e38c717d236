#include "core/heart/tracker/lag_canceller.h"

#include "core/dsp/inline.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr int kLags = 4;
constexpr int kTerms = kAxes * kLags;
constexpr float kRidgeShare = 3e-4F;  // of the motion's power
constexpr float kNoiseG = 0.002F;
constexpr float kNoisePower = kWindow * kNoiseG * kNoiseG;
// Below this the accelerometer lies still, and there is nothing to take out.
constexpr float kStillPower = 4.0F * kNoisePower;

static_assert(kLags == 4 && kWindow % kLags == 0, "the loops pass four samples round in registers");

// Of one signal's products with another's, at each lag.
struct LagSums {
  STEADYBEAT_INLINE void add(float a, float b0, float b1, float b2, float b3) {
    at[0] += a * b0;
    at[1] += a * b1;
    at[2] += a * b2;
    at[3] += a * b3;
  }

  float at[kLags];
};

// Sums a[n] b[n - lag].
STEADYBEAT_OUT_OF_LINE LagSums correlate(const float* a, const float* b) {
  LagSums sums = {};
  float b1 = 0.0F, b2 = 0.0F, b3 = 0.0F;
  const float* const end = a + kWindow;
  do {
    const float b0 = b[0];
    sums.add(a[0], b0, b3, b2, b1);
    b1 = b[1];
    sums.add(a[1], b1, b0, b3, b2);
    b2 = b[2];
    sums.add(a[2], b2, b1, b0, b3);
    b3 = b[3];
    sums.add(a[3], b3, b2, b1, b0);
    a += kLags;
    b += kLags;
  } while (a != end);
  return {{sums.at[0], sums.at[1], sums.at[2], sums.at[3]}};
}

void subtract_filtered(const float* b, const float* gains, float* from) {
  const float g0 = gains[0], g1 = gains[1], g2 = gains[2], g3 = gains[3];
  float b1 = 0.0F, b2 = 0.0F, b3 = 0.0F;
  for (const float* end = b + kWindow; b != end; b += kLags, from += kLags) {
    const float b0 = b[0];
    from[0] = from[0] - g0 * b0 - g1 * b3 - g2 * b2 - g3 * b1;
    b1 = b[1];
    from[1] = from[1] - g0 * b1 - g1 * b0 - g2 * b3 - g3 * b2;
    b2 = b[2];
    from[2] = from[2] - g0 * b2 - g1 * b1 - g2 * b0 - g3 * b3;
    b3 = b[3];
    from[3] = from[3] - g0 * b3 - g1 * b2 - g2 * b1 - g3 * b0;
  }
}

// Gaussian elimination on the upper triangle. The matrix is symmetric with a ridge, so it needs no
// pivoting.
void solve(float (&system)[kTerms][kTerms + 1], float* solution) {
  for (int pivot = 0; pivot < kTerms; ++pivot) {
    for (int row = pivot + 1; row < kTerms; ++row) {
      const float factor = system[pivot][row] / system[pivot][pivot];
      for (int column = row; column <= kTerms; ++column) {
        system[row][column] -= factor * system[pivot][column];
      }
    }
  }
  for (int row = kTerms - 1; row >= 0; --row) {
    solution[row] = system[row][kTerms] / system[row][row];
    for (int above = 0; above < row; ++above) {
      system[above][kTerms] -= system[above][row] * solution[row];
    }
  }
}

}  // namespace

void cancel_lagged_motion(const Window& window, float* ppg) {
  float motion[kAxes][kWindow];
  LagSums sums[kAxes][kAxes];
  float power = 0.0F;
  for (int a = 0; a < kAxes; ++a) {
    window.weighted_acceleration(a, motion[a]);
    sums[a][a] = correlate(motion[a], motion[a]);
    power += sums[a][a].at[0];
  }
  if (power < kStillPower) return;

  // The window tapers to nothing at both ends, so a product depends only on the lags' difference.
  float system[kTerms][kTerms + 1];
  LagSums with_ppg[kAxes];
  for (int a = 0; a < kAxes; ++a) {
    with_ppg[a] = correlate(ppg, motion[a]);
    for (int b = 0; b < kAxes; ++b) {
      if (b != a) sums[a][b] = correlate(motion[a], motion[b]);
    }
  }
  for (int row = 0; row < kTerms; ++row) {
    for (int column = row; column < kTerms; ++column) {
      const int a = row / kLags, b = column / kLags, later = column % kLags - row % kLags;
      system[row][column] = later >= 0 ? sums[a][b].at[later] : sums[b][a].at[-later];
    }
    system[row][row] += kRidgeShare * power + kNoisePower;
    system[row][kTerms] = with_ppg[row / kLags].at[row % kLags];
  }
  float gains[kTerms];
  solve(system, gains);
  for (int a = 0; a < kAxes; ++a) subtract_filtered(motion[a], gains + a * kLags, ppg);
}

}  // namespace tracker
}  // namespace steadybeat
