// Vectors of doubles, for the second estimate. Their operations are in `hd`, as others are in `hn`.
#if defined(EXACTDCT_KERNELS_SIMD_DOUBLES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_DOUBLES_INL_H_
#undef EXACTDCT_KERNELS_SIMD_DOUBLES_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_DOUBLES_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

#if HWY_HAVE_FLOAT64
namespace hd = hn;
#else
// WebAssembly borrows the one-lane vectors of the scalar target, which foreach_target.h has
// compiled by now: the baseline comes last.
namespace hd = hwy::N_SCALAR;
#endif

#if HWY_HAVE_FLOAT64 && HWY_TARGET != HWY_SCALAR

using DDouble = hd::ScalableTag<double>;
using VDouble = hd::Vec<DDouble>;
using Doubles = std::array<VDouble, 2>;  // the lanes of one V32

HWY_INLINE Doubles ToDoubles(V32 v) {
  const hn::Half<D32> d;
  return {hn::PromoteTo(DDouble(), hn::LowerHalf(d, v)),
          hn::PromoteTo(DDouble(), hn::UpperHalf(d, v))};
}

// Rounds toward zero.
HWY_INLINE V32 FromDoubles(const Doubles& v) {
  const hn::Half<D32> d;
  return hn::Combine(D32(), hn::DemoteTo(d, v[1]), hn::DemoteTo(d, v[0]));
}

#else

using DDouble = hd::Simd<double, 1, 0>;
using VDouble = hd::Vec<DDouble>;
using Doubles = std::array<VDouble, kHalfBlocks>;

HWY_INLINE Doubles ToDoubles(V32 v) {
  int32_t lanes[kHalfBlocks];
  hn::StoreU(v, D32(), lanes);
  Doubles doubles;
  for (size_t i = 0; i < kHalfBlocks; ++i) doubles[i] = hd::Set(DDouble(), lanes[i]);
  return doubles;
}

HWY_INLINE V32 FromDoubles(const Doubles& v) {
  int32_t lanes[kHalfBlocks];
  for (size_t i = 0; i < kHalfBlocks; ++i) lanes[i] = static_cast<int32_t>(hd::GetLane(v[i]));
  return hn::LoadU(D32(), lanes);
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
