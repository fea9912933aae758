// Finds the sets of four that quantise to zero in every block of a batch, and so need no estimate.
//
// The coarse FRS gives x, with |x * scale - F| <= error. Tables::zero_limit is an integer for which
// limit * scale + error < b, the first boundary: Q / 2, or 5Q / 8 with a dead zone. So |x| <= limit
// proves that |F| < b, and that the result is zero.
#if defined(EXACTDCT_KERNELS_ROUNDING_SCREEN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_SCREEN_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_SCREEN_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_SCREEN_INL_H_
#endif

#include <algorithm>
#include <bit>
#include <cstdint>

#include "kernels/frs/coarse-inl.h"
#include "kernels/rounding/tables.h"
#include "kernels/simd/masks-inl.h"
#include "kernels/transform/workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// An estimate of zero that no window doubts.
inline constexpr int32_t kSureZero = 0xFFFF;

HWY_INLINE void ClearSet(size_t first, Results& results) {
  EXACTDCT_UNROLL
  for (auto& half : results) std::fill_n(AsBase(half + first), 4, hn::Set(D32(), kSureZero));
}

// Returns their first slots, and leaves their results clear. Those of `clear` already are. On x86,
// clearing every set that it looks at costs less than choosing.
HWY_INLINE uint64_t FindZeroSets(const Tables& tables, const Narrow& y, uint64_t clear,
                                 Results& results) {
  constexpr bool kChooses = EXACTDCT_NEON;
  uint64_t zeros = 0;
  for (uint64_t sets = tables.screened; sets != 0; sets &= sets - 1) {
    const auto first = static_cast<size_t>(std::countr_zero(sets));
    const V16* set = y.value + first;
    const auto x = CoarseFrs::Reconstruct(set[0], set[1], set[2], set[3]);
    zeros |= uint64_t{AreWithin(x, &tables.zero_limit[first])} << first;
    if (!kChooses) ClearSet(first, results);
  }
  for (uint64_t sets = kChooses ? zeros & ~clear : 0; sets != 0; sets &= sets - 1) {
    ClearSet(static_cast<size_t>(std::countr_zero(sets)), results);
  }
  return zeros;
}

// Deeper samples do not fit the coarse FRS.
HWY_INLINE uint64_t FindZeroSets(const Tables&, const Broad&, uint64_t, Results&) { return 0; }

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
