#include "kernels/rounding/decide.h"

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
static_assert(kLogWeight + kDigitBits < 62, "a column of digits must fit int64_t");

}  // namespace

int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift) {
  const CosineSum x = InCosines(y), scale = AraiScale(coefficient);
  CosineSum difference;
  for (size_t j = 0; j < 8; ++j) difference[j] = (x[j] << shift) - numerator * scale[j];
  if (difference == CosineSum{}) return 0;

  // Digit by digit, `sum` ends as the floor of D.
  int64_t sum = 0;
  for (size_t digit = 0; digit <= kFractionDigits; ++digit) {
    sum >>= kDigitBits;
    for (size_t j = 0; j < 8; ++j) sum += difference[j] * kWideBasis[j][digit];
  }
  return sum < 0 ? -1 : 1;
}

}  // namespace exactdct
