// VBMI's permutations of whole vectors, which Highway 1.0.3 lacks.
#if defined(EXACTDCT_KERNELS_SIMD_PERMUTE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_PERMUTE_INL_H_
#undef EXACTDCT_KERNELS_SIMD_PERMUTE_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_PERMUTE_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

#if HWY_TARGET == HWY_AVX3_DL

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

using V8 = hn::Vec<D8>;

// Lane i of the result is lane index[i] of a followed by b. Higher bits of an index are ignored.
HWY_INLINE V8 Pick(V8 a, V8 b, V8 index) {
  return V8{_mm512_permutex2var_epi8(a.raw, index.raw, b.raw)};
}
HWY_INLINE V16 Pick(V16 a, V16 b, V16 index) {
  return V16{_mm512_permutex2var_epi16(a.raw, index.raw, b.raw)};
}
HWY_INLINE V8 Pick(V8 a, V8 index) { return V8{_mm512_permutexvar_epi8(index.raw, a.raw)}; }

// The indices kIndex(0) to kIndex(63).
template <auto kIndex>
HWY_INLINE V8 Indices() {
  alignas(64) static constexpr auto kTable = [] {
    std::array<uint8_t, 64> table{};
    for (size_t i = 0; i < 64; ++i) table[i] = static_cast<uint8_t>(kIndex(i));
    return table;
  }();
  return hn::Load(D8(), kTable.data());
}

// The bytes that `mask` names, and zero elsewhere. It merges into the instruction that made v.
HWY_INLINE V8 Only(uint64_t mask, V8 v) { return hn::IfThenElseZero(hn::Mask<D8>{mask}, v); }

HWY_INLINE hn::Vec<DU32> RotateLeft(hn::Vec<DU32> v, hn::Vec<DU32> bits) {
  return hn::Vec<DU32>{_mm512_rolv_epi32(v.raw, bits.raw)};
}

// Of each two bytes, and of each two words.
HWY_INLINE V16 SumNeighbours(V8 v) { return V16{_mm512_maddubs_epi16(v.raw, _mm512_set1_epi8(1))}; }
HWY_INLINE V32 SumNeighbours(V16 v) { return V32{_mm512_madd_epi16(v.raw, _mm512_set1_epi16(1))}; }

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#endif
