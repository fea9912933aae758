// A symbolic lane. Running a flow graph on it at compile time gives the graph's exact linear map,
// and bounds on its rounding error and its magnitudes that hold for every block.
#ifndef EXACTDCT_KERNELS_PROOF_LINEAR_H_
#define EXACTDCT_KERNELS_PROOF_LINEAR_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace exactdct {

constexpr double Magnitude(double x) { return x < 0 ? -x : x; }

// One float operation errs by less than one ulp, whatever the rounding mode.
inline constexpr double kFloatUlp = 0x1p-23;

// The value sum(weight[i] * sample[i]) + e, where |e| <= slack and |sample[i]| <= 128.
struct Linear {
  double weight[64] = {};
  double slack = 0;
  double peak = 0;  // the largest magnitude of this value, or of any that it was computed from

  constexpr double Reach() const {
    double sum = 0;
    for (const double w : weight) sum += w < 0 ? -w : w;
    return 128 * sum + slack;
  }
};

constexpr bool AreEqual(const Linear& x, const Linear& y) {
  return std::equal(x.weight, x.weight + 64, y.weight) && x.slack == y.slack;
}

// j x + k y, computed with a further error of at most `error`.
constexpr Linear Combine(double j, const Linear& x, double k, const Linear& y, double error = 0) {
  Linear sum;
  for (size_t i = 0; i < 64; ++i) sum.weight[i] = j * x.weight[i] + k * y.weight[i];
  sum.slack = Magnitude(j) * x.slack + Magnitude(k) * y.slack + error;
  sum.peak = std::max({x.peak, y.peak, sum.Reach()});
  return sum;
}

constexpr Linear operator*(double k, const Linear& x) { return Combine(k, x, 0, x); }
constexpr Linear operator+(const Linear& x, const Linear& y) { return Combine(1, x, 1, y); }
constexpr Linear operator-(const Linear& x, const Linear& y) { return Combine(1, x, -1, y); }

template <int kBits>
constexpr Linear ShiftLeft(const Linear& x) {
  return (1 << kBits) * x;
}

// An arithmetic shift drops less than one unit.
template <int kBits>
constexpr Linear ShiftRight(const Linear& x) {
  return Combine(1.0 / (1 << kBits), x, 0, x, 1);
}

// Rounds to nearest.
template <int16_t kFraction>
constexpr Linear TimesFraction(const Linear& x) {
  return Combine(kFraction * 0x1p-15, x, 0, x, 0.5);
}

constexpr Linear ToFloat(const Linear& x) { return x; }

// Counts two roundings, since not every target fuses the two operations.
constexpr Linear ScaleAdd(float k, const Linear& x, const Linear& y) {
  Linear sum = Combine(k, x, 1, y, kFloatUlp * Magnitude(k) * x.Reach());
  sum.slack += kFloatUlp * sum.Reach();
  return sum;
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_PROOF_LINEAR_H_
