// The default FRS: a multiplier-free estimate of Ya + Yb z1 + Yc z2 + Yd z1 z2 for all the members
// of a set, in 32-bit lanes with 16 fraction bits.
//
// As with the paper's expansion factor, the result may carry any overall gain, since the quantiser
// absorbs it. The chains are the cheapest that a search over adder graphs and gains found for a
// relative error under 2^-21. analysis.h runs them to find the gain, the error and the headroom.
#if defined(EXACTDCT_KERNELS_FRS_SHIFT_ADD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_SHIFT_ADD_INL_H_
#undef EXACTDCT_KERNELS_FRS_SHIFT_ADD_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_SHIFT_ADD_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"
#include "kernels/transform/sets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct ShiftAddFrs {
  // Ya +- Yd z1 z2 in 9 shifts and adds, and a butterfly. Gain 1.0615.
  template <const Shape& kShape, class V>
  static HWY_INLINE constexpr std::array<V, 2> Reconstruct(V slot_a, V slot_d) {
    const V a = Down<4 - kShape.log_factor_a>(slot_a);  // Ya / 16
    const V d = Down<2 - kShape.log_factor_d>(slot_d);  // Yd / 4

    const V a_term = a - ShiftRight<10>(a) + ShiftRight<4>(a);
    const V d11 = ShiftRight<11>(d);
    const V d_term = d + d11 - ShiftRight<2>(d - d11);
    return {a_term + d_term, a_term - d_term};
  }

  // Four conjugates in 31 shifts and adds, and three butterflies. Gain 0.3752.
  template <const Shape& kShape, class V>
  static HWY_INLINE constexpr std::array<V, 4> Reconstruct(V slot_a, V slot_b, V slot_c, V slot_d) {
    const V a = Down<3 - kShape.log_factor_a>(slot_a);   // Ya / 8
    const V b = Down<2 - kShape.log_factor_bc>(slot_b);  // Yb / 4, and so on
    const V c = Down<2 - kShape.log_factor_bc>(slot_c);
    const V d = Down<2 - kShape.log_factor_d>(slot_d);

    const V a3 = ShiftRight<3>(a), a_step = a - a3;
    const V a_term = a_step - a3 + ShiftRight<11>(a_step);
    const V d_step = d - ShiftRight<10>(d) + ShiftRight<4>(d);
    const V d_term = d_step - ShiftRight<12>(d_step);
    const V plus = a_term + d_term, minus = a_term - d_term;

    // (Yb + i Yc)(z1 - i z2) is a rotation by pi / 8, and yields both odd terms at once.
    const V re1 = b + ShiftRight<5>(c), im1 = c - ShiftRight<5>(b);
    const V re2 = re1 - ShiftRight<2>(b), im2 = im1 - ShiftRight<2>(c);
    const V re = (re1 - ShiftRight<8>(re1)) + (ShiftRight<16>(re2) + ShiftRight<1>(im2));
    const V im = (im1 - ShiftRight<8>(im1)) + (ShiftRight<16>(im2) - ShiftRight<1>(re2));
    return {plus + re, plus - re, minus + im, minus - im};
  }

 private:
  template <int kBits, class V>
  static HWY_INLINE constexpr V Down(V v) {
    if constexpr (kBits == 0) {
      return v;
    } else if constexpr (kBits == -1) {
      return v + v;
    } else {
      return ShiftRight<kBits>(v);
    }
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
