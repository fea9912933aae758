// Fixed movements of lanes between two vectors.
#if defined(EXACTDCT_KERNELS_SIMD_SHUFFLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_SHUFFLE_INL_H_
#undef EXACTDCT_KERNELS_SIMD_SHUFFLE_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_SHUFFLE_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Each lane as two int16_t in memory order: the high word of `first`, then that of `second`.
HWY_INLINE V32 PairHighWords(V32 first, V32 second) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
  const __m512i high_words = _mm512_set4_epi32(0x0F0E, 0x0B0A, 0x0706, 0x0302);
  return V32{_mm512_mask_shuffle_epi8(second.raw, 0x3333333333333333, first.raw, high_words)};
#elif EXACTDCT_NEON
  return hn::BitCast(
      D32(), V16(vtrn2q_s16(vreinterpretq_s16_s32(first.raw), vreinterpretq_s16_s32(second.raw))));
#elif HWY_TARGET == HWY_SCALAR
  const int16_t words[2] = {static_cast<int16_t>(first.raw >> 16),
                            static_cast<int16_t>(second.raw >> 16)};
  V32 pair;
  std::memcpy(&pair.raw, words, sizeof(words));
  return pair;
#else
  return hn::BitCast(D32(), hn::OddEven(hn::BitCast(D16(), second),
                                        hn::BitCast(D16(), hn::ShiftRight<16>(first))));
#endif
}

#if HWY_TARGET != HWY_SCALAR

// Within each 128-bit group, in lanes of type Lane: (a0 b0 a1 b1 ...) from the lower halves of a
// and b, then the same from their upper halves.
template <class Lane>
HWY_INLINE std::array<V32, 2> Interleave(V32 a, V32 b) {
  const hn::ScalableTag<Lane> d;
  return {hn::BitCast(D32(), hn::InterleaveLower(d, hn::BitCast(d, a), hn::BitCast(d, b))),
          hn::BitCast(D32(), hn::InterleaveUpper(d, hn::BitCast(d, a), hn::BitCast(d, b)))};
}

// The lanes of a and then those of b, saturated to half their width.
template <class D, class V>
HWY_INLINE hn::Vec<D> NarrowBoth(D d, V a, V b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  // Packing works within 128-bit groups, so their halves are then put in order.
#if HWY_TARGET == HWY_AVX2
  const auto packed = sizeof(hn::TFromD<D>) == 2       ? _mm256_packs_epi32(a.raw, b.raw)
                      : hwy::IsSigned<hn::TFromD<D>>() ? _mm256_packs_epi16(a.raw, b.raw)
                                                       : _mm256_packus_epi16(a.raw, b.raw);
  return hn::BitCast(d, V16{_mm256_permute4x64_epi64(packed, 0xD8)});
#else
  const auto packed = sizeof(hn::TFromD<D>) == 2       ? _mm512_packs_epi32(a.raw, b.raw)
                      : hwy::IsSigned<hn::TFromD<D>>() ? _mm512_packs_epi16(a.raw, b.raw)
                                                       : _mm512_packus_epi16(a.raw, b.raw);
  const __m512i order = _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7);
  return hn::BitCast(d, V16{_mm512_permutexvar_epi64(order, packed)});
#endif
#elif EXACTDCT_NEON
  if constexpr (sizeof(hn::TFromD<D>) == 2) {
    return hn::BitCast(d, V16(vqmovn_high_s32(vqmovn_s32(a.raw), b.raw)));
  } else if constexpr (hwy::IsSigned<hn::TFromD<D>>()) {
    return hn::Vec<D>(vqmovn_high_s16(vqmovn_s16(a.raw), b.raw));
  } else {
    return hn::Vec<D>(vqmovun_high_s16(vqmovun_s16(a.raw), b.raw));
  }
#elif HWY_TARGET == HWY_WASM
  return hn::BitCast(d,
                     V16{sizeof(hn::TFromD<D>) == 2       ? wasm_i16x8_narrow_i32x4(a.raw, b.raw)
                         : hwy::IsSigned<hn::TFromD<D>>() ? wasm_i8x16_narrow_i16x8(a.raw, b.raw)
                                                          : wasm_u8x16_narrow_i16x8(a.raw, b.raw)});
#else
  const hn::Half<D> half;
  return hn::Combine(d, hn::DemoteTo(half, b), hn::DemoteTo(half, a));
#endif
}

// Of the 128-bit groups of a followed by b: the even ones, then the odd ones.
HWY_INLINE std::array<V32, 2> DealGroups(V32 a, V32 b) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
  return {V32{_mm512_shuffle_i32x4(a.raw, b.raw, 0x88)},
          V32{_mm512_shuffle_i32x4(a.raw, b.raw, 0xDD)}};
#elif HWY_TARGET == HWY_AVX2
  return {hn::ConcatLowerLower(D32(), b, a), hn::ConcatUpperUpper(D32(), b, a)};
#else
  static_assert(sizeof(V32) == 16);
  return {a, b};
#endif
}

#endif  // HWY_TARGET != HWY_SCALAR

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
