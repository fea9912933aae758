// The paper's first FRS: the 16 doubly encoded components of a coefficient times 12-bit constants,
// each by the paper's Dempster-Macleod adder chain.
#if defined(EXACTDCT_KERNELS_FRS_DEMPSTER_MACLEOD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_DEMPSTER_MACLEOD_INL_H_
#undef EXACTDCT_KERNELS_FRS_DEMPSTER_MACLEOD_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_DEMPSTER_MACLEOD_INL_H_
#endif

#include <array>
#include <utility>

#include "kernels/frs/fraction_bits.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/transform/passes-inl.h"
#include "kernels/transform/sets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct DempsterMacleodFrs {
  // X * 2^kDempsterMacleodBits for every slot, from the forms of one half.
  static HWY_NOINLINE void Reconstruct(const V32* HWY_RESTRICT forms, V32* HWY_RESTRICT x) {
    ReconstructSlots(forms, x, std::make_index_sequence<64>());
  }

 private:
  // One channel of the 1-D pass: `factor` times a form.
  struct Channel {
    Form form;
    int factor;
  };
  static constexpr Channel kChannels[8][4] = {{{kE0, 4}},
                                              {{kR, 4}, {kS, 1}, {kT, 1}, {kW, 1}},
                                              {{kP, 4}, {}, {}, {kQ, 1}},
                                              {{kR, 4}, {kT, 1}, {kS, -1}, {kW, -1}},
                                              {{kE4, 4}},
                                              {{kR, 4}, {kT, -1}, {kS, 1}, {kW, -1}},
                                              {{kP, 4}, {}, {}, {kQ, -1}},
                                              {{kR, 4}, {kS, -1}, {kT, -1}, {kW, 1}}};
  enum : size_t { kA, kB, kC, kD };

  // Components keep four fraction bits at the 8-bit scale, which is every bit of 12-bit samples.
  static constexpr int kInputBits = 4;

  template <size_t kCoefficient, size_t kColumn, size_t kRow>
  static HWY_INLINE V32 Component(const V32* forms) {
    constexpr Channel kV = kChannels[kCoefficient / 8][kColumn];
    constexpr Channel kU = kChannels[kCoefficient % 8][kRow];
    constexpr int kShift = 16 - kInputBits - (kColumn == kA ? 2 : 0) - (kRow == kA ? 2 : 0);
    if constexpr (kV.factor * kU.factor == 0) return hn::Zero(D32());
    const V32 value = hn::ShiftRight<kShift>(forms[8 * kV.form + kU.form]);
    return kV.factor * kU.factor < 0 ? hn::Neg(value) : value;
  }

  // Components that swap column and row share a constant.
  template <size_t kCoefficient, size_t kI, size_t kJ>
  static HWY_INLINE V32 Both(const V32* forms) {
    return Component<kCoefficient, kI, kJ>(forms) + Component<kCoefficient, kJ, kI>(forms);
  }

  // Divides a product by its constant's denominator 2^kBits. Those that shift right are at most
  // 40960 * 2217 * 2^4 < 2^31, so they have not wrapped. Past 10-bit samples they drop low bits.
  template <int kBits>
  static HWY_INLINE V32 Over(V32 product) {
    constexpr int kShift = kDempsterMacleodBits - kInputBits - kBits;
    if constexpr (kShift >= 0) {
      return hn::ShiftLeft<kShift>(product);
    } else {
      return hn::ShiftRight<-kShift>(product);
    }
  }

  static HWY_INLINE V32 Times669(V32 x) {
    const V32 v1 = x + ShiftLeft<1>(x), v2 = ShiftLeft<3>(v1) - v1;
    return ShiftLeft<5>(v2) - v1;
  }
  static HWY_INLINE V32 Times2217(V32 x) {
    const V32 v1 = x + ShiftLeft<4>(x), v2 = x + ShiftLeft<1>(x), v3 = v1 + ShiftLeft<3>(v2);
    return ShiftLeft<7>(v1) + v3;
  }
  static HWY_INLINE V32 Times181(V32 x) {
    const V32 v1 = x + ShiftLeft<1>(x), v2 = ShiftLeft<3>(x) + v1;
    return ShiftLeft<6>(v1) - v2;
  }
  static HWY_INLINE V32 Times3135(V32 x) {
    const V32 v1 = x + ShiftLeft<1>(x), v2 = x - ShiftLeft<6>(x);
    return ShiftLeft<10>(v1) - v2;
  }
  static HWY_INLINE V32 Times473(V32 x) {
    const V32 v1 = x + ShiftLeft<2>(x), v2 = x - ShiftLeft<3>(v1);
    return ShiftLeft<9>(x) + v2;
  }
  static HWY_INLINE V32 Times437(V32 x) {
    const V32 v1 = x + ShiftLeft<2>(x), v2 = ShiftLeft<5>(x) - v1;
    return v1 + ShiftLeft<4>(v2);
  }
  static HWY_INLINE V32 Times2399(V32 x) {
    const V32 v1 = x + ShiftLeft<2>(x), v2 = x + ShiftLeft<5>(v1);
    return ShiftLeft<9>(v1) - v2;
  }

  // Partial sums may wrap. The total fits.
  template <size_t kIndex>
  static HWY_INLINE V32 Coefficient(const V32* forms) {
    return Over<0>(Component<kIndex, kA, kA>(forms) +
                   ShiftLeft<3>(Component<kIndex, kD, kD>(forms))) +
           Over<8>(Times669(Both<kIndex, kA, kB>(forms))) +                                // z1
           Over<11>(Times2217(Both<kIndex, kA, kC>(forms))) +                              // z2
           Over<6>(Times181(Both<kIndex, kA, kD>(forms) + Both<kIndex, kB, kC>(forms))) +  // z1 z2
           Over<6>(Times437(Component<kIndex, kB, kB>(forms))) +                           // z1^2
           Over<11>(Times2399(Component<kIndex, kC, kC>(forms))) +                         // z2^2
           Over<6>(Times473(Both<kIndex, kB, kD>(forms))) +   // z1^2 z2
           Over<10>(Times3135(Both<kIndex, kC, kD>(forms)));  // z1 z2^2
  }

  template <size_t... kSlots>
  static HWY_INLINE void ReconstructSlots(const V32* HWY_RESTRICT forms, V32* HWY_RESTRICT x,
                                          std::index_sequence<kSlots...>) {
    ((x[kSlots] = Coefficient<kCoefficientOf[kSlots]>(forms)), ...);
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
