// An FRS in one dimension. The row-parallel kernel has no fold: it applies this across a block's
// forms, and then down them.
#if defined(EXACTDCT_KERNELS_FRS_SEPARABLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_SEPARABLE_INL_H_
#undef EXACTDCT_KERNELS_FRS_SEPARABLE_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_SEPARABLE_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Stands for a slot 2^kBits times as large. The chains begin by shifting their slots right, which
// twice over would leave too few bits.
template <int kBits, class V>
struct Shifted {
  V value;
};

template <int kBy, int kBits, class V>
HWY_INLINE constexpr V ShiftRight(const Shifted<kBits, V>& slot) {
  if constexpr (kBy > kBits) {
    return ShiftRight<kBy - kBits>(slot.value);
  } else {
    static_assert(kBy >= kBits - 1);
    return kBy == kBits ? slot.value : slot.value + slot.value;
  }
}

template <int kBits, class V>
HWY_INLINE constexpr auto ToFloat(const Shifted<kBits, V>& slot) {
  return ToFloat(slot.value);
}

// Frequencies 0, 2, 4 and 6 from the forms (e0, e4, p, q), or 1, 3, 5 and 7 from (r, s, t, w). Each
// has a gain of its own.
template <class Policy, size_t kParity, class V>
HWY_INLINE constexpr auto ReconstructFour(const V* forms) {
  if constexpr (kParity == 0) {
    using Slot = Shifted<2, V>;
    auto pair = Policy::Reconstruct(Slot{forms[2]}, Slot{forms[3]});
    return std::array{Policy::Reconstruct(forms[0]), pair[0], Policy::Reconstruct(forms[1]),
                      pair[1]};
  } else {
    using Slot = Shifted<3, V>;
    auto quad = Policy::Reconstruct(Slot{forms[0]}, Slot{forms[1]}, Slot{forms[2]}, Slot{forms[3]});
    return std::array{quad[0], quad[2], quad[3], quad[1]};
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
