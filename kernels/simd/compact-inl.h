// Finding zeros, and moving the lanes that a mask selects to the front of a vector.
#if defined(EXACTDCT_KERNELS_SIMD_COMPACT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_COMPACT_INL_H_
#undef EXACTDCT_KERNELS_SIMD_COMPACT_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_COMPACT_INL_H_
#endif

#include <array>
#include <bit>

#include "kernels/simd/masks-inl.h"
#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// A bit for each of 64 aligned values, set if it is zero.
#if EXACTDCT_NEON

HWY_INLINE uint64_t ZerosOf(const int16_t* values) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(values);
  const uint8x16_t bit_of_lane = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
  const auto sixteen = [&](size_t i) HWY_ATTR {
    // The larger of a value's two bytes is zero only if the value is.
    const uint8x16_t larger = vpmaxq_u8(vld1q_u8(bytes + 32 * i), vld1q_u8(bytes + 32 * i + 16));
    return vandq_u8(vceqzq_u8(larger), bit_of_lane);
  };
  const uint8x16_t fours =
      vpaddq_u8(vpaddq_u8(sixteen(0), sixteen(1)), vpaddq_u8(sixteen(2), sixteen(3)));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
}

#else

HWY_INLINE uint64_t ZerosOf(const int16_t* values) {
  constexpr size_t kLanes = hn::MaxLanes(D16());
  uint64_t zeros = 0;
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_AVX3_DL
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 64; i += kLanes) {
    zeros |= BitsOf(D16(), hn::Eq(hn::Load(D16(), values + i), hn::Zero(D16()))) << i;
  }
#else
  const hn::ScalableTag<int8_t> d;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 64; i += 2 * kLanes) {
    // Narrowing saturates, so it makes no new zeros.
    const auto bytes =
        NarrowBoth(d, hn::Load(D16(), values + i), hn::Load(D16(), values + i + kLanes));
    zeros |= BitsOf(d, hn::Eq(bytes, hn::Zero(d))) << i;
  }
#endif
  return zeros;
}

#endif

// A group is as many 16-bit lanes as one instruction can compact.
#if HWY_TARGET == HWY_AVX3_DL
inline constexpr size_t kGroupLanes = 32;
#elif HWY_TARGET == HWY_SCALAR
inline constexpr size_t kGroupLanes = 1;
#else
inline constexpr size_t kGroupLanes = 8;
#endif
using DGroup = hn::CappedTag<int16_t, kGroupLanes>;

// For each byte, the numbers of its set bits in turn, one to a byte from the lowest.
inline constexpr std::array<uint64_t, 256> kSetBits = [] {
  std::array<uint64_t, 256> table{};
  for (size_t mask = 0; mask < 256; ++mask) {
    for (size_t bit = 8; bit-- > 0;) {
      if ((mask >> bit & 1) != 0) table[mask] = table[mask] << 8 | bit;
    }
  }
  return table;
}();

// The same lanes, as a shuffle of their two bytes.
alignas(16) inline constexpr std::array<std::array<int16_t, 8>, 256> kCompactions = [] {
  std::array<std::array<int16_t, 8>, 256> table{};
  for (size_t i = 0; i < 256 * 8; ++i) {
    const uint64_t lane = kSetBits[i / 8] >> 8 * (i % 8) & 0xFF;
    table[i / 8][i % 8] = static_cast<int16_t>(0x0100 + 0x0202 * lane);
  }
  return table;
}();

// Highway 1.0.3's Compress would copy its table to the stack.
HWY_INLINE hn::Vec<DGroup> Compact(hn::Vec<DGroup> v, [[maybe_unused]] uint64_t keep) {
#if HWY_TARGET == HWY_AVX3_DL
  // Merging into the source avoids a false dependency on Zen.
  return V16{_mm512_mask_compress_epi16(v.raw, static_cast<uint32_t>(keep), v.raw)};
#elif HWY_TARGET == HWY_SCALAR
  return v;
#else
  return hn::TableLookupBytes(v,
                              hn::Load(DGroup(), kCompactions[static_cast<size_t>(keep)].data()));
#endif
}

#if HWY_TARGET == HWY_AVX3_DL
HWY_INLINE hn::Vec<D8> Compact(hn::Vec<D8> v, uint64_t keep) {
  return hn::Vec<D8>{_mm512_mask_compress_epi8(v.raw, keep, v.raw)};
}
#endif

HWY_INLINE size_t CountBits(uint64_t bits) { return static_cast<size_t>(std::popcount(bits)); }

// CountBits for the mask of one group. Arm has to count in a vector, so a table is quicker.
HWY_INLINE size_t CountKept(uint64_t keep) {
#if EXACTDCT_NEON
  static constexpr std::array<uint8_t, 256> kCounts = [] {
    std::array<uint8_t, 256> table{};
    for (size_t i = 0; i < 256; ++i) table[i] = static_cast<uint8_t>(std::popcount(i));
    return table;
  }();
  return kCounts[keep];
#else
  return CountBits(keep);
#endif
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
