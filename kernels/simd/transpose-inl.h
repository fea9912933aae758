// Transpositions of squares of lanes.
#if defined(EXACTDCT_KERNELS_SIMD_TRANSPOSE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_TRANSPOSE_INL_H_
#undef EXACTDCT_KERNELS_SIMD_TRANSPOSE_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_TRANSPOSE_INL_H_
#endif

#include <array>

#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

using Square = std::array<V32, kHalfBlocks>;  // of 32-bit words

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE void Transpose(Square&) {}

#else

// Within each group:  a0 a1 a2 a3, b, c, d  ->  a0 b0 a1 b1, ...  ->  a0 b0 c0 d0, ...
template <class V>
HWY_INLINE std::array<V, 4> Transpose4x4(V a, V b, V c, V d) {
  const auto words = [](V v) HWY_ATTR { return hn::BitCast(D32(), v); };
  const auto back = [](V32 v) HWY_ATTR { return hn::BitCast(hn::DFromV<V>(), v); };
  const auto ab = Interleave<int32_t>(words(a), words(b));
  const auto cd = Interleave<int32_t>(words(c), words(d));
  const auto low = Interleave<int64_t>(ab[0], cd[0]), high = Interleave<int64_t>(ab[1], cd[1]);
  return {back(low[0]), back(low[1]), back(high[0]), back(high[1])};
}

// The 8x8 words of each group.
HWY_INLINE void Transpose8x8(const V16* in, V16* out) {
  std::array<V32, 2> pairs[4];
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    pairs[i] =
        Interleave<int16_t>(hn::BitCast(D32(), in[2 * i]), hn::BitCast(D32(), in[2 * i + 1]));
  }
  EXACTDCT_UNROLL
  for (size_t side = 0; side < 2; ++side) {
    const auto four = Transpose4x4(pairs[0][side], pairs[1][side], pairs[2][side], pairs[3][side]);
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 4; ++i) out[4 * side + i] = hn::BitCast(D16(), four[i]);
  }
}

HWY_INLINE void Transpose(Square& words) {
  EXACTDCT_UNROLL
  for (size_t i = 0; i < kHalfBlocks; i += 4) {
    auto four = Transpose4x4(words[i], words[i + 1], words[i + 2], words[i + 3]);
    EXACTDCT_UNROLL
    for (size_t k = 0; k < 4; ++k) words[i + k] = four[k];
  }
  // Then whole groups:  A0 A1 A2 A3, B, C, D  ->  A0 A2 B0 B2, ...  ->  A0 B0 C0 D0, ...
  EXACTDCT_UNROLL
  for (size_t distance = 4; distance < kHalfBlocks; distance *= 2) {
    EXACTDCT_UNROLL
    for (size_t pair = 0; pair < kHalfBlocks / 2; ++pair) {
      const size_t i = pair + pair / distance * distance;
      const auto dealt = DealGroups(words[i], words[i + distance]);
      words[i] = dealt[0];
      words[i + distance] = dealt[1];
    }
  }
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
