#include "kernels/rounding/decide.h"

#include <cstdlib>

#include "kernels/rounding/wide_cosines.h"
#include "kernels/transform/cosines.h"

namespace exactdct {
namespace {

// Why fixed point decides. D = 2^shift X - numerator * 128 k(v) k(u) has the sign we want, and is a
// CosineSum. Every part of Y is at most 2^21, so the n[j] of 2^shift X sum to at most 7 * 2^37 in
// magnitude, and those of the other term to 192 * 2^31: under 2^41 together. D is an algebraic
// integer of degree at most 8, and its conjugates, which only permute and negate the c(j) < 2, are
// under 2^42. If D is not zero their product is a non-zero integer, and so |D| > 2^(-7 * 42).
constexpr int kLogWeight = 41;
constexpr int kLogSeparation = -7 * (kLogWeight + 1);
// Each c(j) is off by under 4 units in its last place.
constexpr int kLogError = kLogWeight + 2 - static_cast<int>(kFractionDigits) * kDigitBits;
static_assert(kLogError < kLogSeparation);
static_assert(kLogWeight + 1 + kDigitBits < 63, "an open sum must have room for another digit");

constexpr auto kAraiScales = [] {
  std::array<CosineSum, 64> scales{};
  for (size_t i = 0; i < 64; ++i) scales[i] = AraiScale(i);
  return scales;
}();

}  // namespace

int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift) {
  const CosineSum x = InCosines(y);
  CosineSum difference;
  int64_t weight = 0;
  for (size_t j = 0; j < 8; ++j) {
    difference[j] = (x[j] << shift) - numerator * kAraiScales[coefficient][j];
    weight += std::abs(difference[j]);
  }
  if (weight == 0) return 0;

  // `sum` is D in units of the last digit taken. Each c(j) has under two such units still to come,
  // so a sum over twice the weight has its final sign. Two or three digits usually show that.
  int64_t sum = 0;
  for (size_t digit = kFractionDigits + 1; digit-- > 0 && std::abs(sum) <= 2 * weight;) {
    sum <<= kDigitBits;
    for (size_t j = 0; j < 8; ++j) sum += difference[j] * kWideBasis[j][digit];
  }
  return sum < 0 ? -1 : 1;
}

}  // namespace exactdct
