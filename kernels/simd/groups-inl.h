// x86's operations on bytes, which keep within 128-bit groups, and the ways in and out of those.
#if defined(EXACTDCT_KERNELS_SIMD_GROUPS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_GROUPS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_GROUPS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_GROUPS_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

using GroupOrder = std::array<uint8_t, 16>;

// Byte i of each group becomes its byte order[i].
HWY_INLINE V32 ShuffleGroups(V32 v, const GroupOrder& order) {
  return hn::BitCast(D32(), hn::TableLookupBytes(v, hn::LoadDup128(D8(), order.data())));
}

// LoadGroups: group g comes from g * distance bytes on.
// SubtractBytePairs: each word's high byte less its low byte.
// PackGroups: the words of a and then of b, saturated to bytes.
// AddLanePairs: the words of lane 0 plus those of lane 1, and so for 2 and 3, of a and then of b.
// StoreHalvesOfGroups: the first 8 bytes of each group go to `low`, and the others to `high`.
#if HWY_TARGET <= HWY_AVX3

HWY_INLINE V32 LoadGroups(const uint8_t* from, size_t distance) {
  const hn::Full128<uint8_t> d;
  __m512i v = _mm512_zextsi128_si512(hn::LoadU(d, from).raw);
  v = _mm512_inserti32x4(v, hn::LoadU(d, from + distance).raw, 1);
  v = _mm512_inserti32x4(v, hn::LoadU(d, from + 2 * distance).raw, 2);
  return V32{_mm512_inserti32x4(v, hn::LoadU(d, from + 3 * distance).raw, 3)};
}
HWY_INLINE V16 SubtractBytePairs(V32 v) {
  return V16{_mm512_maddubs_epi16(v.raw, _mm512_set1_epi16(0x01FF))};
}
HWY_INLINE V32 PackGroups(V16 a, V16 b) { return V32{_mm512_packus_epi16(a.raw, b.raw)}; }
HWY_INLINE V16 AddLanePairs(V16 a, V16 b) {
  const __m512 x = _mm512_castsi512_ps(a.raw), y = _mm512_castsi512_ps(b.raw);
  return V16{_mm512_castps_si512(_mm512_shuffle_ps(x, y, 0x88))} +
         V16{_mm512_castps_si512(_mm512_shuffle_ps(x, y, 0xDD))};
}
HWY_INLINE V32 GatherHalvesOfGroups(V32 v) {
  return V32{_mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), v.raw)};
}

#elif HWY_TARGET == HWY_AVX2

HWY_INLINE V32 LoadGroups(const uint8_t* from, size_t distance) {
  const hn::Full128<uint8_t> d;
  return hn::BitCast(D32(), hn::Combine(D8(), hn::LoadU(d, from + distance), hn::LoadU(d, from)));
}
HWY_INLINE V16 SubtractBytePairs(V32 v) {
  return V16{_mm256_maddubs_epi16(v.raw, _mm256_set1_epi16(0x01FF))};
}
HWY_INLINE V32 PackGroups(V16 a, V16 b) { return V32{_mm256_packus_epi16(a.raw, b.raw)}; }
HWY_INLINE V16 AddLanePairs(V16 a, V16 b) {
  const __m256 x = _mm256_castsi256_ps(a.raw), y = _mm256_castsi256_ps(b.raw);
  return V16{_mm256_castps_si256(_mm256_shuffle_ps(x, y, 0x88))} +
         V16{_mm256_castps_si256(_mm256_shuffle_ps(x, y, 0xDD))};
}
HWY_INLINE V32 GatherHalvesOfGroups(V32 v) { return V32{_mm256_permute4x64_epi64(v.raw, 0xD8)}; }

#else

HWY_INLINE V32 LoadGroups(const uint8_t* from, size_t) { return LoadAnywhere(D32(), from); }
HWY_INLINE V16 SubtractBytePairs(V32 v) {
  return V16{_mm_maddubs_epi16(v.raw, _mm_set1_epi16(0x01FF))};
}
HWY_INLINE V32 PackGroups(V16 a, V16 b) { return V32{_mm_packus_epi16(a.raw, b.raw)}; }
HWY_INLINE V16 AddLanePairs(V16 a, V16 b) {
  const __m128 x = _mm_castsi128_ps(a.raw), y = _mm_castsi128_ps(b.raw);
  return V16{_mm_castps_si128(_mm_shuffle_ps(x, y, 0x88))} +
         V16{_mm_castps_si128(_mm_shuffle_ps(x, y, 0xDD))};
}
HWY_INLINE V32 GatherHalvesOfGroups(V32 v) { return v; }

#endif

HWY_INLINE void StoreHalvesOfGroups(V32 v, uint8_t* low, uint8_t* high) {
  const hn::Half<D8> half;
  const auto bytes = hn::BitCast(D8(), GatherHalvesOfGroups(v));
  hn::StoreU(hn::LowerHalf(half, bytes), half, low);
  hn::StoreU(hn::UpperHalf(half, bytes), half, high);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
#endif
