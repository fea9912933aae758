// Vectors in which each 128-bit group holds one row of a block of its own.
#if defined(EXACTDCT_KERNELS_SIMD_BLOCKS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_BLOCKS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_BLOCKS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_BLOCKS_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

inline constexpr size_t kGroups = sizeof(V16) / 16;

// The 16-bit lane of a group that WidenTimes takes to lane form % 4 of half form / 4.
constexpr size_t WordOfForm(size_t form) { return EXACTDCT_NEON ? form : form % 4 * 2 + form / 4; }

// Four lanes, in every group. As bytes, since for floats GCC puts each address in a register.
template <class T>
HWY_INLINE auto RepeatGroup(const T* four) {
  return hn::BitCast(hn::ScalableTag<T>(),
                     hn::LoadDup128(D8(), reinterpret_cast<const uint8_t*>(four)));
}

// One half of the words, times `factor`.
HWY_INLINE V32 WidenTimes(V16 v, size_t half, int16_t factor) {
#if EXACTDCT_NEON
  return V32(half == 0 ? vmull_n_s16(vget_low_s16(v.raw), factor)
                       : vmull_high_n_s16(v.raw, factor));
#else
  const V16 factors = hn::BitCast(D16(), hn::Set(D32(), factor << 16 * half));
  V32 unused = hn::Zero(D32());
  return hn::ReorderWidenMulAccumulate(D32(), v, factors, hn::Zero(D32()), unused);
#endif
}

template <class D>
HWY_INLINE hn::Vec<D> LoadEachGroup(D d, const uint8_t* base, const size_t* offsets) {
  if constexpr (hn::MaxLanes(D()) == 16) {
    return hn::LoadU(d, base + offsets[0]);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, LoadEachGroup(half, base, offsets + hn::MaxLanes(half) / 16),
                       LoadEachGroup(half, base, offsets));
  }
}

// Group g gets the eight samples at base + offsets[g].
template <size_t kSampleBytes>
HWY_INLINE V16 LoadBlockRows(const uint8_t* base, const std::array<size_t, kGroups>& offsets) {
  if constexpr (kSampleBytes == 2) {
    return hn::BitCast(D16(), LoadEachGroup(D8(), base, offsets.data()));
  } else {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    // A load that repeats eight bytes needs no shuffle.
    const auto repeated = [&](size_t group) HWY_ATTR {
      uint64_t bytes = 0;
      std::memcpy(&bytes, base + offsets[group], sizeof(bytes));
      return hn::Set(DU64(), bytes).raw;
    };
#if HWY_TARGET == HWY_AVX2
    const V32 bytes{_mm256_blend_epi32(repeated(0), repeated(1), 0xF0)};
#else
    const V32 bytes{
        _mm512_mask_blend_epi64(0xF0, _mm512_mask_blend_epi64(0x0C, repeated(0), repeated(1)),
                                _mm512_mask_blend_epi64(0xC0, repeated(2), repeated(3)))};
#endif
    return hn::BitCast(D16(), Interleave<uint8_t>(bytes, hn::Zero(D32()))[0]);
#else
    return hn::PromoteTo(D16(), hn::LoadU(hn::Rebind<uint8_t, D16>(), base + offsets[0]));
#endif
  }
}

template <class D>
HWY_INLINE void StoreEachGroup(D d, hn::Vec<D> v, uint8_t* const* to, size_t offset) {
  if constexpr (hn::MaxLanes(D()) == 16) {
    hn::StoreU(v, d, to[0] + offset);
  } else {
    const hn::Half<D> half;
    StoreEachGroup(half, hn::UpperHalf(half, v), to + hn::MaxLanes(half) / 16, offset);
    StoreEachGroup(half, hn::LowerHalf(half, v), to, offset);
  }
}

// Group g goes to to[g] + offset, the last group first.
HWY_INLINE void StoreGroups(V32 v, const std::array<uint8_t*, kGroups>& to, size_t offset) {
  StoreEachGroup(D8(), hn::BitCast(D8(), v), to.data(), offset);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET != HWY_SCALAR
#endif
