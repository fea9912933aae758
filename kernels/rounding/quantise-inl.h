// The first estimate and its rounding test, for an FRS policy.
//
// An estimate t is F / Q + 1/2 in 16.16 fixed point, plus a margin m that exceeds its error. So the
// true value lies strictly between t - 2m and t. If the fraction of t is at least 2m, no integer
// lies there: F / Q is no tie, and rounds to the high word of t.
#if defined(EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#endif

#include <array>
#include <bit>
#include <cstdint>

#include "kernels/rounding/screen-inl.h"
#include "kernels/rounding/tables.h"
#include "kernels/simd/masks-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/transform/sets.h"
#include "kernels/transform/store-inl.h"
#include "kernels/transform/workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Coefficients 00, 04, 40 and 44 are n / 8 for an integer |n| <= 2^17, and need no test. With
// D = 8Q, the result is the integer part of (|n| + D/2 + 1/4) / D, which is at least 1 / (4D) from
// an integer. The four roundings add under 2^-23 (3 * 2^17 / D + 1.5), which is less for D < 2^19.
// Truncated output leaves out the D/2.
template <class Y>
HWY_INLINE void QuantiseRationals(const Tables& tables, const Y& y, Results& results) {
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    for (size_t half = 0; half < kHalves; ++half) {
      const VFloat n = ToFloat(y.Get(half, slot));
      const VFloat bias = hn::CopySignToAbs(hn::Set(DFloat(), tables.bias[slot]), n);
      results[half][slot] = hn::ShiftLeft<16>(Truncate(ScaleAdd(tables.scale[slot], n, bias)));
    }
  }
}

HWY_INLINE hn::Mask<D32> InDoubt(V32 estimate, int32_t window) {
  return hn::Lt(hn::And(estimate, hn::Set(D32(), 0xFFFF)), hn::Set(D32(), window));
}

template <class Policy, size_t kMembers, class Y>
HWY_INLINE auto ReconstructSet(const Y& y, size_t half, size_t first) {
  if constexpr (kMembers == 2) {
    return Policy::Reconstruct(y.Slot(half, first), y.Slot(half, first + 1));
  } else {
    return Policy::Reconstruct(y.Slot(half, first), y.Slot(half, first + 1),
                               y.Slot(half, first + 2), y.Slot(half, first + 3));
  }
}

// Returns the least fraction among the set's estimates.
template <class Policy, size_t kMembers, class Y>
HWY_INLINE V32 EstimateSet(const Tables& tables, const Y& y, size_t half, size_t first,
                           Results& results) {
  const auto x = ReconstructSet<Policy, kMembers>(y, half, first);
  V32 least;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < kMembers; ++i) {
    const VFloat bias = hn::Set(DFloat(), tables.bias[first + i]);
    const V32 estimate = Truncate(ScaleAdd(tables.scale[first + i], ToFloat(x[i]), bias));
    results[half][first + i] = estimate;
    least = i == 0 ? estimate : MinOfLowWords(least, estimate);
  }
  return least;
}

// Fills all the results, and returns the slots of the sets that may be in doubt.
template <class Policy, class Y>
HWY_NOINLINE uint64_t Estimate(const Tables& tables, const Y& y, Results& results,
                               const Batch& batch) {
  // Narrow pictures and the ends of rows often leave the second half empty.
  constexpr SetHalves kFirstHalves = uint64_t{0x1111111111111111} << kFirstQuad;
  SetHalves quads = (batch.halves == 1 ? 1 : 3) * kFirstHalves & ~FindZeroSets(tables, y, results);

  QuantiseRationals(tables, y, results);
  uint64_t doubtful_pairs = 0, doubtful_quads = 0;
  const auto test = [&](V32 least, size_t first) HWY_ATTR {
    return uint64_t{AnyLowWordUnder(least, tables.set_window[first])} << first;
  };
  size_t block = 0;
  for (size_t first = kFirstPair; first < kFirstQuad; first += 2) {
    V32 least;
    EXACTDCT_UNROLL
    for (size_t half = 0; half < kHalves; ++half) {
      if (half == 0 || kBatchBlocks > 16) PrefetchOutput(batch, block++);
      const V32 fractions = EstimateSet<Policy, 2>(tables, y, half, first, results);
      least = half == 0 ? fractions : MinOfLowWords(least, fractions);
    }
    doubtful_pairs |= test(least, first);
  }
  // One loop serves every set and half, since a branch for each would often be mispredicted.
  for (; quads != 0; quads &= quads - 1) {
    const auto bit = static_cast<size_t>(std::countr_zero(quads));
    const size_t first = bit / 4 * 4, half = bit % kHalves;
    PrefetchOutput(batch, block++);
    doubtful_quads |= test(EstimateSet<Policy, 4>(tables, y, half, first, results), first);
  }
  return 0b11 * doubtful_pairs | 0b1111 * doubtful_quads;
}

// For truncated output, whose estimates lack the 1/2. The high word of one that is not in doubt is
// the floor of a number that is no integer, so a negative one is a unit short. Zero, which is
// common, is no boundary: as 2m < 1, a high word of zero is right whatever the fraction.
HWY_INLINE void TurnTowardZero(size_t halves, Results& results) {
  for (size_t half = 0; half < halves; ++half) {
    for (size_t slot = kRationals.end; slot < 64; ++slot) {
      const V32 estimate = results[half][slot];
      const auto is_zero = hn::Eq(hn::ShiftRight<16>(estimate), hn::Zero(D32()));
      results[half][slot] =
          hn::IfThenElse(is_zero, hn::Set(D32(), 0xFFFF),
                         estimate - hn::ShiftLeft<16>(hn::BroadcastSignBit(estimate)));
    }
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
