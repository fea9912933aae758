// The estimator that multiplies: the same sum as the shift-add FRS, by float multiply-adds. Y has
// at most 20 significant bits, so it converts exactly. analysis.h runs this to bound its error.
#if defined(EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#undef EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"
#include "kernels/transform/cosines.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Ya's slot has weight one, so the others have a quarter of their parts' (sets.h).
struct MultiplyFrs {
  template <class V>
  static HWY_INLINE constexpr auto Reconstruct(V rational) {
    return ToFloat(rational);
  }

  template <class Slot>
  static HWY_INLINE constexpr auto Reconstruct(Slot slot_a, Slot slot_d) {
    constexpr auto kD = static_cast<float>(kZ1Z2 / 4);
    const auto a = ToFloat(slot_a), d = ToFloat(slot_d);
    return std::array{ScaleAdd(kD, d, a), ScaleAdd(-kD, d, a)};
  }

  template <class Slot>
  static HWY_INLINE constexpr auto Reconstruct(Slot slot_a, Slot slot_b, Slot slot_c, Slot slot_d) {
    constexpr auto kRatio = static_cast<float>(kZ1 / kZ2), kOdd = static_cast<float>(kZ2 / 4);
    const auto even = Reconstruct(slot_a, slot_d);
    const auto b = ToFloat(slot_b), c = ToFloat(slot_c);
    const auto first = ScaleAdd(kRatio, b, c), second = ScaleAdd(-kRatio, c, b);
    return std::array{ScaleAdd(kOdd, first, even[0]), ScaleAdd(-kOdd, first, even[0]),
                      ScaleAdd(-kOdd, second, even[1]), ScaleAdd(kOdd, second, even[1])};
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
