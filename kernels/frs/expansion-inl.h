// The paper's second FRS: alpha X = alpha Ya + m1 Yb + m2 Yc + m3 Yd for an expansion factor alpha
// that brings z1, z2 and z1 z2 close to integers. The quantiser takes 1 / alpha.
#if defined(EXACTDCT_KERNELS_FRS_EXPANSION_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_FRS_EXPANSION_INL_H_
#undef EXACTDCT_KERNELS_FRS_EXPANSION_INL_H_
#else
#define EXACTDCT_KERNELS_FRS_EXPANSION_INL_H_
#endif

#include <array>

#include "kernels/frs/fraction_bits.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/transform/sets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// alpha = 167.2309. Partial sums may wrap; the total fits.
struct Expansion437 {
  static constexpr int kBits = kExpansion437Bits;

  static HWY_INLINE V32 TimesAlpha(V32 a) {
    return ShiftLeft<7>(a) + ShiftLeft<5>(a) + ShiftLeft<3>(a) - a + ShiftRight<2>(a) -
           ShiftRight<6>(a) - ShiftRight<8>(a);
  }

  // 437 b + 181 c + 473 d = 473 (b + c + d) - 36 (b + c) - 256 c, in eight additions.
  static HWY_INLINE V32 IntegerTerms(V32 b, V32 c, V32 d) {
    const V32 bc = b + c, bcd = bc + d;
    const V32 times473 = ShiftLeft<9>(bcd) + bcd - ShiftLeft<3>(bcd + ShiftLeft<2>(bcd));
    return times473 - (ShiftLeft<5>(bc) + ShiftLeft<2>(bc)) - ShiftLeft<8>(c);
  }
};

// alpha = 4.5961.
struct Expansion12 {
  static constexpr int kBits = kExpansion12Bits;

  static HWY_INLINE V32 TimesAlpha(V32 a) {
    return ShiftLeft<2>(a) + ShiftRight<1>(a) + ShiftRight<4>(a) + ShiftRight<5>(a) +
           ShiftRight<9>(a);
  }

  // 12 b + 5 c + 13 d = 8 (b + d) + 4 (b + c + d) + d + c, in five additions.
  static HWY_INLINE V32 IntegerTerms(V32 b, V32 c, V32 d) {
    const V32 bd = b + d;
    return ShiftLeft<3>(bd) + ShiftLeft<2>(bd + c) + d + c;
  }
};

template <class Factor>
struct ExpansionFrs {
  // alpha X * 2^Factor::kBits for every slot, from the Y of one half.
  static HWY_NOINLINE void Reconstruct(const V32* HWY_RESTRICT y, V32* HWY_RESTRICT x) {
    ReconstructSets<kRationals>(y, x);
    ReconstructSets<kEdgePairs>(y, x);
    ReconstructSets<kInnerPairs>(y, x);
    ReconstructSets<kEdgeQuads>(y, x);
    ReconstructSets<kMixedQuads>(y, x);
    ReconstructSets<kOddQuads>(y, x);
  }

 private:
  // Restores a part's common factor. Slots have at least 12 zero bits to drop, so this is exact.
  template <int kLogFactor>
  static HWY_INLINE V32 Restore(V32 slot) {
    return ShiftRight<16 - Factor::kBits - kLogFactor>(slot);
  }

  template <const SetShape& kShape>
  static HWY_INLINE void ReconstructSets(const V32* HWY_RESTRICT y, V32* HWY_RESTRICT x) {
    const V32 zero = hn::Zero(D32());
    for (size_t first = kShape.begin; first < kShape.end; first += kShape.members) {
      const V32 a = Factor::TimesAlpha(Restore<kShape.log_factor + 2>(y[first]));
      const V32 d = Restore<kShape.log_factor>(y[first + kShape.members - 1]);
      if constexpr (kShape.members == 1) {
        x[first] = a;
      } else if constexpr (kShape.members == 2) {
        const V32 terms = Factor::IntegerTerms(zero, zero, d);
        x[first] = a + terms;
        x[first + 1] = a - terms;
      } else {
        const V32 b = Restore<kShape.log_factor>(y[first + 1]);
        const V32 c = Restore<kShape.log_factor>(y[first + 2]);
        x[first] = a + Factor::IntegerTerms(b, c, d);
        x[first + 1] = a - Factor::IntegerTerms(b, c, hn::Neg(d));
        x[first + 2] = a - Factor::IntegerTerms(hn::Neg(c), b, d);
        x[first + 3] = a + Factor::IntegerTerms(hn::Neg(c), b, hn::Neg(d));
      }
    }
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
