// A rough FRS that stays in 16-bit lanes, and serves only to show that coefficients are zero. At
// half the gain of MultiplyFrs, the sums fit. analysis.h checks that, and bounds the error.
#if defined(EXACTDCT_KERNELS_FRS_COARSE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_COARSE_INL_H_
#undef EXACTDCT_KERNELS_FRS_COARSE_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_COARSE_INL_H_
#endif

#include <array>
#include <cstdint>

#include "kernels/simd/simd-inl.h"
#include "kernels/transform/cosines.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct CoarseFrs {
  template <class V>
  static HWY_INLINE constexpr std::array<V, 2> Reconstruct(V slot_a, V slot_d) {
    const V a = TimesFraction<Weight(4)>(slot_a), d = TimesFraction<Weight(kZ1Z2)>(slot_d);
    return {a + d, a - d};
  }

  template <class V>
  static HWY_INLINE constexpr std::array<V, 4> Reconstruct(V slot_a, V slot_b, V slot_c, V slot_d) {
    const auto even = Reconstruct(slot_a, slot_d);
    const V re = TimesFraction<Weight(kZ1)>(slot_b) + TimesFraction<Weight(kZ2)>(slot_c);
    const V im = TimesFraction<Weight(kZ1)>(slot_c) - TimesFraction<Weight(kZ2)>(slot_b);
    return {even[0] + re, even[0] - re, even[1] + im, even[1] - im};
  }

 private:
  static constexpr int16_t Weight(double basis) { return static_cast<int16_t>(basis / 8 * 0x1p15); }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
