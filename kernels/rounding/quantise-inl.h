// The first estimate and its rounding test, for an FRS policy.
//
// An estimate t is F / Q + 1/2 in 16.16 fixed point, plus a margin m that exceeds its error. So the
// true value lies strictly between t - 2m and t. If the fraction of t is at least 2m, no integer
// lies there: F / Q is no tie, and rounds to the high word of t.
//
// A dead zone moves the first boundary to 5Q/8, which is where rounding by a divisor of 5Q/4 has
// it. So one of two plain roundings is always right, and between 5Q/8 and 3Q/2 both are:
//
//   |F| / Q            0       1/2 5/8     1       3/2    15/8
//   round(F / (5Q/4))  [---- 0 ----)[------- 1 -----)~~~~~~~)
//   round(F / Q)       [~~~~~~~[~~~~[------- 1 -----)[----- 2 ...       ~ is wrong
//
// The choice is made at 1, on an estimate that errs by under 1/4 (analysis.h). The larger divisor
// makes the error smaller, so the same margin serves.
#if defined(EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_QUANTISE_INL_H_
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "kernels/rounding/fractions-inl.h"
#include "kernels/rounding/tables.h"
#include "kernels/simd/masks-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/transform/sets.h"
#include "kernels/transform/workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// load(entry) gives the vector that begins with an entry of the tables, or that repeats it.
template <bool kHasDeadZone, class Load>
HWY_INLINE V32 ScaleAndTruncate(const EstimateTables& tables, size_t i, VFloat x, VFloat bias,
                                Load load) {
  VFloat scale = load(tables.scale[i]);
  if constexpr (kHasDeadZone) {
    const auto is_small = hn::Lt(hn::Abs(x), load(tables.small_limit[i]));
    scale = hn::IfThenElse(is_small, load(tables.small_scale[i]), scale);
  }
  return Truncate(hn::MulAdd(scale, x, bias));
}

template <bool kHasDeadZone>
HWY_INLINE V32 ScaleAndTruncate(const Tables& tables, size_t slot, VFloat x, VFloat bias) {
  const auto repeat = [](float entry) HWY_ATTR { return hn::Set(DFloat(), entry); };
  return ScaleAndTruncate<kHasDeadZone>(tables.by_slot, slot, x, bias, repeat);
}

// Coefficients 00, 04, 40 and 44 are n / 8 for an integer |n| <= 2^17, and need no test. With
// D = 8Q, the result is the integer part of (|n| + D/2 + 1/4) / D, which is at least 1 / (4D) from
// an integer. The four roundings add under 2^-23 (3 * 2^17 / D + 1.5), which is less for D < 2^19.
// Truncated output leaves out the D/2.
//
// For the dead zone's D = 10Q, the same bias makes the 1/4 a 5/16, and 5 / (16D) > 2^-21. There
// |n| / D < 0.81, so the roundings add under 2^-23 (3 * 0.81 + 1.5), which is less.
template <bool kHasDeadZone, class Y>
HWY_INLINE void QuantiseRationals(const Tables& tables, const Y& y, Results& results) {
  if constexpr (EXACTDCT_NEON && !kHasDeadZone) {
    if (HWY_LIKELY(tables.has_fractions)) return QuantiseRationalsByFractions(tables, y, results);
  }
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    for (size_t half = 0; half < kHalves; ++half) {
      const VFloat n = ToFloat(y.Get(half, slot));
      const VFloat bias = hn::CopySignToAbs(hn::Set(DFloat(), tables.by_slot.bias[slot]), n);
      results[half][slot] =
          hn::ShiftLeft<16>(ScaleAndTruncate<kHasDeadZone>(tables, slot, n, bias));
    }
  }
}

HWY_INLINE hn::Mask<D32> InDoubt(V32 estimate, V32 window) {
  return hn::Lt(hn::And(estimate, hn::Set(D32(), 0xFFFF)), window);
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

// Stores estimate(half, member). Returns how far the least fraction falls short of the set's
// window.
template <size_t kMembers, class Estimates>
HWY_INLINE V16 KeepSet(const Tables& tables, size_t first, Results& results, Estimates estimate) {
  V32 least;
  EXACTDCT_UNROLL
  for (size_t half = 0; half < kHalves; ++half) {
    V32* const set = AsBase(results[half] + first);
    EXACTDCT_UNROLL
    for (size_t i = 0; i < kMembers; ++i) {
      const V32 kept = estimate(half, i);
      set[i] = kept;
      least = half + i == 0 ? kept : MinOfLowWords(least, kept);
    }
  }
  return LowWordsShortOf(least, hn::Set(D32(), tables.set_window[first]));
}

template <class Policy, bool kHasDeadZone, size_t kMembers, class Y>
HWY_INLINE V16 EstimateSet(const Tables& tables, const Y& y, size_t first, Results& results) {
  // The halves' chains are independent, and fill each other's gaps. That gains more than screening
  // each half on its own would.
  std::array x = {ReconstructSet<Policy, kMembers>(y, 0, first),
                  ReconstructSet<Policy, kMembers>(y, kHalves - 1, first)};
  if constexpr (EXACTDCT_NEON && !kHasDeadZone && std::is_same_v<decltype(x[0][0]), V32&>) {
    if (HWY_LIKELY(tables.has_fractions)) {
      return KeepSet<kMembers>(tables, first, results, EstimatesByFractions(tables, first, x));
    }
  }
  return KeepSet<kMembers>(tables, first, results, [&](size_t half, size_t i) HWY_ATTR {
    const VFloat bias = hn::Set(DFloat(), tables.by_slot.bias[first + i]);
    return ScaleAndTruncate<kHasDeadZone>(tables, first + i, ToFloat(x[half][i]), bias);
  });
}

// Fills the results, but for the sets in `zeros`, which the screen has filled. Returns the slots of
// the sets that may be in doubt. Between sets it calls prefetch(block), counting up from 0.
template <class Policy, bool kHasDeadZone, class Y, class Prefetch>
HWY_NOINLINE uint64_t Estimate(const Tables& tables, const Y& y, uint64_t zeros, Results& results,
                               Prefetch prefetch) {
  constexpr uint64_t kFirstSlots = uint64_t{0x1111111111111111} << kFirstQuad;
  const uint64_t quads = kFirstSlots & ~zeros;
  QuantiseRationals<kHasDeadZone>(tables, y, results);

  // Most batches have no doubt, so one test comes before those of the sets.
  constexpr size_t kPairs = (kFirstQuad - kFirstPair) / 2, kQuads = (64 - kFirstQuad) / 4;
  V16 shortfalls[kPairs + kQuads], any = hn::Zero(D16());
  V16* next = shortfalls;
  size_t block = 0;
  for (size_t first = kFirstPair; first < kFirstQuad; first += 2) {
    for (size_t i = 0; i < kHalves; ++i) prefetch(block++);
    *next = EstimateSet<Policy, kHasDeadZone, 2>(tables, y, first, results);
    any = hn::Or(any, *next++);
  }
  // One loop serves every set, since a branch for each would often be mispredicted.
  for (uint64_t left = quads; left != 0; left &= left - 1) {
    const auto first = static_cast<size_t>(std::countr_zero(left));
    for (size_t i = 0; i < (kBatchBlocks > 8 ? 2 : 0); ++i) prefetch(block++);
    *next = EstimateSet<Policy, kHasDeadZone, 4>(tables, y, first, results);
    any = hn::Or(any, *next++);
  }
  if (IsZero(any)) return 0;

  uint64_t suspects = 0;
  next = shortfalls;
  for (size_t first = kFirstPair; first < kFirstQuad; first += 2) {
    suspects |= 0b11 * uint64_t{!IsZero(*next++)} << first;
  }
  for (uint64_t left = quads; left != 0; left &= left - 1) {
    const auto first = static_cast<size_t>(std::countr_zero(left));
    suspects |= 0b1111 * uint64_t{!IsZero(*next++)} << first;
  }
  return suspects;
}

// For truncated output, whose estimates lack the 1/2. The high word of one that is not in doubt is
// the floor of a number that is no integer, so a negative one is a unit short. Zero, which is
// common, is no boundary: as 2m < 1, a high word of zero is right whatever the fraction.
HWY_INLINE V32 TurnTowardZero(V32 estimate) {
  const auto is_zero = hn::Eq(hn::ShiftRight<16>(estimate), hn::Zero(D32()));
  return hn::IfThenElse(is_zero, hn::Set(D32(), 0xFFFF),
                        estimate - hn::ShiftLeft<16>(hn::BroadcastSignBit(estimate)));
}

HWY_INLINE void TurnTowardZero(size_t halves, Results& results) {
  for (size_t half = 0; half < halves; ++half) {
    for (size_t slot = kRationals.end; slot < 64; ++slot) {
      results[half][slot] = TurnTowardZero(results[half][slot]);
    }
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
