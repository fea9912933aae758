// The row-parallel kernel's first estimates, and their rounding test, which quantise-inl.h
// explains.
#if defined(EXACTDCT_KERNELS_ROUNDING_QUADRANTS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_QUADRANTS_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_QUADRANTS_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_QUADRANTS_INL_H_
#endif

#include <array>

#include "kernels/frs/separable-inl.h"
#include "kernels/rounding/quantise-inl.h"
#include "kernels/simd/blocks-inl.h"
#include "kernels/simd/transpose-inl.h"
#include "kernels/transform/passes-inl.h"
#include "kernels/transform/quadrants.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// By lane (quadrants.h), with a block in each group. A result is the high word of its estimate.
using LaneEstimates = std::array<V32, 16>;

// Coefficients 00, 04, 40 and 44 are n / 8 for an integer n, and often tie. Every boundary is a
// multiple of 1/16, so moving them 1/32 away from zero takes them off any boundary and across none,
// and to the side on which a tie belongs. The sum has at most 20 bits, and so is exact.
HWY_INLINE VFloat NudgeRationals(const Tables& tables, VFloat x) {
  return x + hn::CopySignToAbs(RepeatGroup(tables.quarters.data()), x);
}

// The FRS down the frequencies `across`. Returns how far the least fractions fall short.
template <class Policy, bool kHasDeadZone, size_t kVParity, size_t kUParity, class V>
HWY_INLINE V16 EstimateQuadrant(const Tables& tables, const std::array<V, 4>& across,
                                LaneEstimates& estimates) {
  const auto load = [](const float& four) HWY_ATTR { return RepeatGroup(&four); };
  const auto forms = Transpose4x4(across[0], across[1], across[2], across[3]);
  const auto down = ReconstructFour<Policy, kVParity>(forms.data());
  V32 least;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    const size_t lane = LaneOf(8 * (2 * i + kVParity) + kUParity);
    const VFloat x = lane % 32 == 0 ? NudgeRationals(tables, ToFloat(down[i])) : ToFloat(down[i]);
    const V32 estimate = ScaleAndTruncate<kHasDeadZone>(tables.by_lane, lane, x,
                                                        load(tables.by_lane.bias[lane]), load);
    estimates[lane / 4] = estimate;
    least = i == 0 ? estimate : MinOfLowWords(least, estimate);
  }
  const int32_t* windows = &tables.quadrant_window[LaneOf(8 * kVParity + kUParity)];
  return LowWordsShortOf(least, RepeatGroup(windows));
}

// The even or the odd rows of the results.
template <class Policy, bool kHasDeadZone, size_t kVParity>
HWY_INLINE V16 EstimateRows(const Tables& tables, const V16* words, LaneEstimates& estimates) {
  V32 forms[8];
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 8; ++i) forms[i] = WidenTimes(words[i], kVParity, tables.form_factor);
  if (HWY_UNLIKELY(tables.settings.bits > kMaxBitsOfNarrowForms)) AiPass<1>(forms, forms);
  const auto even = ReconstructFour<Policy, 0>(forms), odd = ReconstructFour<Policy, 1>(forms + 4);
  const V16 left = EstimateQuadrant<Policy, kHasDeadZone, kVParity, 0>(tables, even, estimates);
  return hn::Or(left, EstimateQuadrant<Policy, kHasDeadZone, kVParity, 1>(tables, odd, estimates));
}

// From what the passes leave in 16-bit lanes. Returns whether some estimate may be in doubt.
template <class Policy, bool kHasDeadZone>
HWY_INLINE bool EstimateBlocks(const Tables& tables, const V16* words, LaneEstimates& estimates) {
  const V16 even = EstimateRows<Policy, kHasDeadZone, 0>(tables, words, estimates);
  return !IsZero(hn::Or(even, EstimateRows<Policy, kHasDeadZone, 1>(tables, words, estimates)));
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET != HWY_SCALAR
#endif
