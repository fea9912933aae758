// What NEON has, and x86 and Highway 1.0.3 lack. All of it is ARMv8.0.
#if defined(EXACTDCT_KERNELS_SIMD_NEON_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_NEON_INL_H_
#undef EXACTDCT_KERNELS_SIMD_NEON_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_NEON_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

#if EXACTDCT_NEON

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// A byte for each block, in one half of a vector. Sums and differences widen at no cost. Their two
// operands must be the same half.
struct ByteLanes {
  V32 both;
  bool is_upper;

  HWY_INLINE uint8x16_t Bytes() const { return vreinterpretq_u8_s32(both.raw); }
};
HWY_INLINE V16 operator+(ByteLanes a, ByteLanes b) {
  return V16(vreinterpretq_s16_u16(a.is_upper
                                       ? vaddl_high_u8(a.Bytes(), b.Bytes())
                                       : vaddl_u8(vget_low_u8(a.Bytes()), vget_low_u8(b.Bytes()))));
}
HWY_INLINE V16 operator-(ByteLanes a, ByteLanes b) {
  return V16(vreinterpretq_s16_u16(a.is_upper
                                       ? vsubl_high_u8(a.Bytes(), b.Bytes())
                                       : vsubl_u8(vget_low_u8(a.Bytes()), vget_low_u8(b.Bytes()))));
}

// Of the lanes of a followed by b: the even ones, then the odd ones.
template <class Lane>
HWY_INLINE std::array<V32, 2> Deal(V32 a, V32 b) {
  const hn::ScalableTag<Lane> d;
  return {hn::BitCast(D32(), hn::ConcatEven(d, hn::BitCast(d, b), hn::BitCast(d, a))),
          hn::BitCast(D32(), hn::ConcatOdd(d, hn::BitCast(d, b), hn::BitCast(d, a)))};
}

HWY_INLINE hn::Vec<DU16> LeadingZeros(hn::Vec<DU16> v) { return hn::Vec<DU16>(vclzq_u16(v.raw)); }

// x times one lane of `fractions`, which are in units of 2^-31. Rounds to nearest, and ties up.
HWY_INLINE V32 TimesFraction(V32 x, V32 fractions, size_t lane) {
  return V32(lane == 0   ? vqrdmulhq_laneq_s32(x.raw, fractions.raw, 0)
             : lane == 1 ? vqrdmulhq_laneq_s32(x.raw, fractions.raw, 1)
             : lane == 2 ? vqrdmulhq_laneq_s32(x.raw, fractions.raw, 2)
                         : vqrdmulhq_laneq_s32(x.raw, fractions.raw, 3));
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#endif
