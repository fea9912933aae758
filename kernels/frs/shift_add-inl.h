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

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct ShiftAddFrs {
  template <class V>
  static HWY_INLINE constexpr V Reconstruct(V rational) {
    return rational;
  }

  // Ya +- Yd z1 z2 in 9 shifts and adds, and a butterfly. Gain 1.0615.
  template <class Slot>
  static HWY_INLINE constexpr auto Reconstruct(Slot slot_a, Slot slot_d) {
    constexpr int kA = 2, kD = 2;  // Ya at a quarter of the scale of Yd
    const auto a = ShiftRight<kA>(slot_a), d = ShiftRight<kD>(slot_d);

    const auto a_term = a - ShiftRight<kA + 10>(slot_a) + ShiftRight<kA + 4>(slot_a);
    const auto d11 = ShiftRight<kD + 11>(slot_d);
    const auto d_term = d + d11 - ShiftRight<2>(d - d11);
    return std::array{a_term + d_term, a_term - d_term};
  }

  // Four conjugates in 31 shifts and adds, and three butterflies. Gain 0.3752.
  template <class Slot>
  static HWY_INLINE constexpr auto Reconstruct(Slot slot_a, Slot slot_b, Slot slot_c, Slot slot_d) {
    constexpr int kA = 2, kBc = 3, kD = 3;  // Ya at half the scale of the others
    const auto a = ShiftRight<kA>(slot_a), b = ShiftRight<kBc>(slot_b);
    const auto c = ShiftRight<kBc>(slot_c), d = ShiftRight<kD>(slot_d);

    const auto a3 = ShiftRight<kA + 3>(slot_a), a_step = a - a3;
    const auto a_term = a_step - a3 + ShiftRight<11>(a_step);
    const auto d_step = d - ShiftRight<kD + 10>(slot_d) + ShiftRight<kD + 4>(slot_d);
    const auto d_term = d_step - ShiftRight<12>(d_step);
    const auto plus = a_term + d_term, minus = a_term - d_term;

    // (Yb + i Yc)(z1 - i z2) is a rotation by pi / 8, and yields both odd terms at once.
    const auto re1 = b + ShiftRight<kBc + 5>(slot_c), im1 = c - ShiftRight<kBc + 5>(slot_b);
    const auto re2 = re1 - ShiftRight<kBc + 2>(slot_b), im2 = im1 - ShiftRight<kBc + 2>(slot_c);
    const auto re = Sum(re1 - ShiftRight<8>(re1), ShiftRight<16>(re2), ShiftRight<1>(im2));
    const auto im = Difference(im1 - ShiftRight<8>(im1), ShiftRight<16>(im2), ShiftRight<1>(re2));
    return std::array{plus + re, plus - re, minus + im, minus - im};
  }

 private:
  // x + p + q and x + p - q. Arm adds as it shifts, if a shifted term joins the running sum.
  template <class V>
  static HWY_INLINE constexpr V Sum(const V& x, const V& p, const V& q) {
    return kIsArm ? x + p + q : x + (p + q);
  }
  template <class V>
  static HWY_INLINE constexpr V Difference(const V& x, const V& p, const V& q) {
    return kIsArm ? x + p - q : x + (p - q);
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
