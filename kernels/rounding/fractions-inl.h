// NEON's quantiser for batches, in 32-bit integers. Tables::has_fractions says when it serves.
#if defined(EXACTDCT_KERNELS_ROUNDING_FRACTIONS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_FRACTIONS_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_FRACTIONS_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_FRACTIONS_INL_H_
#endif

#include <array>

#include "kernels/rounding/tables.h"
#include "kernels/simd/neon-inl.h"
#include "kernels/transform/sets.h"
#include "kernels/transform/workspace-inl.h"

#if EXACTDCT_NEON

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// The rationals are n / D, with D = 8Q and |n| <= 2^13, and a fraction is over 1 / D by 2^-31 at
// most. So a tie goes away from zero. Any other n / D is 1 / D from a tie and moves by 2^-18 at
// most; or D >= 2^18, and it is tiny.
template <class Y>
HWY_INLINE void QuantiseRationalsByFractions(const Tables& tables, const Y& y, Results& results) {
  const V32 fractions = hn::LoadU(D32(), tables.fraction.data());
  EXACTDCT_UNROLL
  for (size_t half = 0; half < kHalves; ++half) {
    const auto quotient = [&](size_t slot) HWY_ATTR {
      const V32 n = ShiftRight<16>(y.Slot(half, slot));
      return hn::ShiftLeft<16>(TimesFraction(n, fractions, slot));
    };
    std::array quotients = {quotient(0), quotient(1), quotient(2), quotient(3)};
    V32* const rationals = AsBase(results[half]);
    EXACTDCT_UNROLL
    for (size_t slot = 0; slot < kRationals.end; ++slot) rationals[slot] = quotients[slot];
  }
}

// Gives estimate(half, member) for the FRS outputs x of a set. A fraction lacks under 2^-31 of its
// scale, |x| < 2^31, and the product is rounded to nearest. That is under 1.5 units, where the
// margin has two for the floats' sum and truncation.
template <size_t kMembers>
HWY_INLINE auto EstimatesByFractions(const Tables& tables, size_t first,
                                     const std::array<std::array<V32, kMembers>, 2>& x) {
  const V32 fractions = hn::LoadU(D32(), &tables.fraction[first]);
  const auto* const whole_bias = AsBase(&tables.whole_bias[first]);
  std::array<V32, kMembers> biases;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < kMembers; ++i) biases[i] = hn::LoadU(D32(), whole_bias[i].data());
  return [&x, fractions, biases](size_t half, size_t i)
             HWY_ATTR { return TimesFraction(x[half][i], fractions, i) + biases[i]; };
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // EXACTDCT_NEON
#endif
