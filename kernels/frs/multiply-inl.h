// The estimator that multiplies: the same sum as the shift-add FRS, by float multiply-adds. Y has
// at most 20 significant bits, so it converts exactly. analysis.h runs this to bound its error.
#if defined(EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#undef EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_MULTIPLY_INL_H_
#endif

#include <array>

#include "kernels/proof/cosines.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/transform/sets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct MultiplyFrs {
  template <const Shape& kShape, class V>
  static HWY_INLINE constexpr auto Reconstruct(V slot_a, V slot_d) {
    constexpr float kD = Relative<kShape>(kZ1Z2, kShape.log_factor_d);
    const auto a = ToFloat(slot_a), d = ToFloat(slot_d);
    return std::array{ScaleAdd(kD, d, a), ScaleAdd(-kD, d, a)};
  }

  template <const Shape& kShape, class V>
  static HWY_INLINE constexpr auto Reconstruct(V slot_a, V slot_b, V slot_c, V slot_d) {
    constexpr auto kRatio = static_cast<float>(kZ1 / kZ2);
    constexpr float kOdd = Relative<kShape>(kZ2, kShape.log_factor_bc);
    const auto even = Reconstruct<kShape>(slot_a, slot_d);
    const auto b = ToFloat(slot_b), c = ToFloat(slot_c);
    const auto first = ScaleAdd(kRatio, b, c), second = ScaleAdd(-kRatio, c, b);
    return std::array{ScaleAdd(kOdd, first, even[0]), ScaleAdd(-kOdd, first, even[0]),
                      ScaleAdd(-kOdd, second, even[1]), ScaleAdd(kOdd, second, even[1])};
  }

 private:
  // The weight of a slot when Ya's slot has weight one.
  template <const Shape& kShape>
  static constexpr float Relative(double basis, int log_factor) {
    return static_cast<float>(basis * (1 << log_factor) / (1 << kShape.log_factor_a));
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
