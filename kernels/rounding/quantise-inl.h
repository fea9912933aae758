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
#include <cstdint>

#include "kernels/rounding/tables.h"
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

template <class Policy, const Shape& kShape, class Y>
HWY_INLINE auto ReconstructSet(const Y& y, size_t half, size_t first) {
  if constexpr (kShape.members == 2) {
    return Policy::template Reconstruct<kShape>(y.Get(half, first), y.Get(half, first + 1));
  } else {
    return Policy::template Reconstruct<kShape>(y.Get(half, first), y.Get(half, first + 1),
                                                y.Get(half, first + 2), y.Get(half, first + 3));
  }
}

// Makes one test for each set, and returns the slots of the sets that fail it.
template <class Policy, size_t kUsedHalves, const Shape& kShape, class Y>
HWY_INLINE uint64_t EstimateSets(const Tables& tables, const Y& y, Results& results,
                                 const Batch& batch) {
  uint64_t suspects = 0;
  for (size_t first = kShape.begin; first < kShape.end; first += kShape.members) {
    PrefetchOutput<kShape.members>(batch, first);
    // Both halves first: their chains are independent, and fill each other's gaps.
    const std::array x = {ReconstructSet<Policy, kShape>(y, 0, first),
                          ReconstructSet<Policy, kShape>(y, kUsedHalves - 1, first)};
    V32 least;
    EXACTDCT_UNROLL
    for (size_t half = 0; half < kUsedHalves; ++half) {
      EXACTDCT_UNROLL
      for (size_t member = 0; member < kShape.members; ++member) {
        const size_t slot = first + member;
        const VFloat bias = hn::Set(DFloat(), tables.bias[slot]);
        const V32 estimate = Truncate(ScaleAdd(tables.scale[slot], ToFloat(x[half][member]), bias));
        results[half][slot] = estimate;
        least = half + member == 0 ? estimate : MinOfLowWords(least, estimate);
      }
    }
    const uint64_t fails = hn::AllFalse(D32(), InDoubt(least, tables.set_window[first])) ? 0 : 1;
    suspects |= fails << first;
  }
  return suspects * ((1 << kShape.members) - 1);
}

// Fills all the results, and returns the slots that may be in doubt.
template <class Policy, size_t kUsedHalves, class Y>
HWY_NOINLINE uint64_t EstimateHalves(const Tables& tables, const Y& y, Results& results,
                                     const Batch& batch) {
  QuantiseRationals(tables, y, results);
  return EstimateSets<Policy, kUsedHalves, kEdgePairs>(tables, y, results, batch) |
         EstimateSets<Policy, kUsedHalves, kInnerPairs>(tables, y, results, batch) |
         EstimateSets<Policy, kUsedHalves, kEdgeQuads>(tables, y, results, batch) |
         EstimateSets<Policy, kUsedHalves, kMixedQuads>(tables, y, results, batch) |
         EstimateSets<Policy, kUsedHalves, kOddQuads>(tables, y, results, batch);
}

// Narrow pictures and the ends of rows often leave the second half empty.
template <class Policy, class Y>
HWY_INLINE uint64_t Estimate(const Tables& tables, const Y& y, Results& results,
                             const Batch& batch) {
  return batch.halves == 1 ? EstimateHalves<Policy, 1>(tables, y, results, batch)
                           : EstimateHalves<Policy, kHalves>(tables, y, results, batch);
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
