// Questions about all the lanes of a vector at once.
#if defined(EXACTDCT_KERNELS_SIMD_MASKS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_MASKS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_MASKS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_MASKS_INL_H_
#endif

#include <array>
#include <cstdint>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Bit i of the result is lane i.
template <class D>
HWY_INLINE uint64_t BitsOf(D d, hn::Mask<D> mask) {
#if HWY_TARGET <= HWY_AVX3 && HWY_ARCH_X86
  (void)d;
  return mask.raw;
#elif HWY_TARGET == HWY_WASM  // where Highway multiplies instead
  (void)d;
  constexpr size_t kLanes = hn::MaxLanes(D());
  static_assert(kLanes * sizeof(hn::TFromD<D>) == 16 && kLanes >= 4);
  return kLanes == 16  ? wasm_i8x16_bitmask(mask.raw)
         : kLanes == 8 ? wasm_i16x8_bitmask(mask.raw)
                       : wasm_i32x4_bitmask(mask.raw);
#else
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(d, mask, bytes);
  uint64_t bits = 0;
  constexpr size_t kBytes = (hn::MaxLanes(D()) + 7) / 8;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < kBytes; ++i) bits |= uint64_t{bytes[i]} << 8 * i;
  return bits;
#endif
}

// The smaller of each lane's low 16 bits, unsigned. The high 16 bits are unspecified.
HWY_INLINE V32 MinOfLowWords(V32 a, V32 b) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Min(V32{a.raw & 0xFFFF}, V32{b.raw & 0xFFFF});
#else
  return hn::BitCast(D32(), hn::Min(hn::BitCast(DU16(), a), hn::BitCast(DU16(), b)));
#endif
}

// Zero unless the low 16 bits of some lane, unsigned, are under its limit, which is under 2^16.
HWY_INLINE V16 LowWordsShortOf(V32 v, V32 limits) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(D16(), (v.raw & 0xFFFF) < limits.raw ? 1 : 0);
#else
  return hn::BitCast(D16(), hn::SaturatedSub(hn::BitCast(DU16(), limits), hn::BitCast(DU16(), v)));
#endif
}

HWY_INLINE bool IsZero(V16 v) {
#if HWY_TARGET == HWY_AVX2
  return _mm256_testz_si256(v.raw, v.raw) != 0;
#elif HWY_TARGET == HWY_SSE4
  return _mm_testz_si128(v.raw, v.raw) != 0;
#elif EXACTDCT_NEON
  const uint32x4_t words = vreinterpretq_u32_s16(v.raw);
  return vgetq_lane_u64(vreinterpretq_u64_u32(vpmaxq_u32(words, words)), 0) == 0;
#else
  return hn::AllTrue(D16(), hn::Eq(v, hn::Zero(D16())));
#endif
}

// Whether no lane of any x[i] has a magnitude over limits[i], which holds it in both halves.
HWY_INLINE bool AreWithin(const std::array<V16, 4>& x, const uint32_t* limits) {
  const auto magnitude = [&](size_t i) HWY_ATTR { return hn::BitCast(DU16(), hn::Abs(x[i])); };
#if EXACTDCT_NEON
  // Two rounds of pairwise maxima leave two lanes of each x, just where its limit has them.
  const hn::Vec<DU16> most(vpmaxq_u16(vpmaxq_u16(magnitude(0).raw, magnitude(1).raw),
                                      vpmaxq_u16(magnitude(2).raw, magnitude(3).raw)));
  const auto excess = hn::SaturatedSub(most, hn::BitCast(DU16(), hn::LoadU(DU32(), limits)));
#else
  auto excess = hn::Zero(DU16());
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    const auto limit = hn::BitCast(DU16(), hn::Set(DU32(), limits[i]));
    excess = hn::Or(excess, hn::SaturatedSub(magnitude(i), limit));
  }
#endif
  return IsZero(hn::BitCast(D16(), excess));
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
