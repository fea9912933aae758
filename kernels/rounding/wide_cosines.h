// c(1) to c(7) to 340 fraction bits, computed by the compiler from the half-angle rule.
#ifndef EXACTDCT_KERNELS_ROUNDING_WIDE_COSINES_H_
#define EXACTDCT_KERNELS_ROUNDING_WIDE_COSINES_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// Digits this short let a sum of digits times 40-bit integers stay inside int64_t.
inline constexpr int kDigitBits = 20;
inline constexpr size_t kFractionDigits = 17;

// Fixed point, least significant digit first. The last digit is the integer part.
using Wide = std::array<int64_t, kFractionDigits + 1>;

// j x + k y, with carries made. The integer part takes the sign.
constexpr Wide WideSum(int64_t j, const Wide& x, int64_t k, const Wide& y) {
  Wide sum{};
  int64_t carry = 0;
  for (size_t i = 0; i < kFractionDigits; ++i) {
    carry += j * x[i] + k * y[i];
    sum[i] = carry & ((1 << kDigitBits) - 1);
    carry >>= kDigitBits;
  }
  sum.back() = carry + j * x.back() + k * y.back();
  return sum;
}

// The square root of x in [0, 4), rounded down, a bit at a time. On trying the bit of weight b,
// rest = (x - root^2) / b, and the bit fits if rest >= 2 root + b.
constexpr Wide WideSqrt(const Wide& x) {
  Wide root{}, rest = x;
  for (size_t bit = kFractionDigits * kDigitBits + 1; bit-- > 0;) {
    const int64_t weight = int64_t{1} << bit % kDigitBits;
    Wide trial = rest;
    trial[bit / kDigitBits] -= weight;
    trial = WideSum(2, trial, -4, root);
    const bool fits = trial.back() >= 0;
    if (fits) root[bit / kDigitBits] += weight;
    rest = fits ? trial : WideSum(2, rest, 0, rest);
  }
  return root;
}

inline constexpr Wide kWideOne = [] {
  Wide one{};
  one.back() = 1;
  return one;
}();

// c(j) = sqrt(2 + c(2j)), where c(16 - n) = -c(n). Each root is off by under one unit of its own,
// plus at most 1.3 times its argument's error (the slope at c(7)): under 4 units in all.
template <size_t kJ>
inline constexpr Wide kWideCosine = WideSqrt(WideSum(2, kWideOne, kJ < 4 ? 1 : -1,
                                                     kWideCosine<(kJ < 4 ? 2 * kJ : 16 - 2 * kJ)>));
template <>
inline constexpr Wide kWideCosine<8> = {};

// The basis of CosineSum.
inline constexpr std::array<Wide, 8> kWideBasis = {kWideOne,       kWideCosine<1>, kWideCosine<2>,
                                                   kWideCosine<3>, kWideCosine<4>, kWideCosine<5>,
                                                   kWideCosine<6>, kWideCosine<7>};

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ROUNDING_WIDE_COSINES_H_
