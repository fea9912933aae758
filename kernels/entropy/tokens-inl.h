// From blocks to tokens: mask each block's coefficients, then compact those that the mask keeps.
#if defined(EXACTDCT_KERNELS_ENTROPY_TOKENS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_TOKENS_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_TOKENS_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_TOKENS_INL_H_
#endif

#include <bit>
#include <cstring>
#include <utility>

#include "kernels/entropy/entropy.h"
#include "kernels/simd/compact-inl.h"
#include "kernels/simd/permute-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

inline constexpr uint8_t kTablePairBits = BlockTag(3, 0);

// A DC of 12-bit samples is in [-2^14, 2^14), so the difference fits.
HWY_INLINE int16_t DcDifference(int16_t dc, uint8_t tag, Predictors& predictors) {
  return static_cast<int16_t>(dc - std::exchange(predictors[tag % 4], dc));
}

#if HWY_TARGET == HWY_AVX3_DL

// Compacts a block's positions, which then pick its values. Number 63 is always kept.
inline void Tokenise(int16_t* blocks, const uint8_t* tags, size_t count, Predictors* predictors,
                     Tokens* out) {
  const V8 zigzag = hn::Iota(D8(), 0), table_pair_bits = hn::Set(D8(), kTablePairBits);
  const auto [values, positions, unused] = *out;
  uint64_t masks[kMaxChunkBlocks];
  for (size_t i = 0; i < count; ++i) masks[i] = ~ZerosOf(blocks + 64 * i) | 1 | uint64_t{1} << 63;
  size_t n = 0;
  for (size_t i = 0; i < count; ++i) {
    const int16_t* const block = blocks + 64 * i;
    const V16 front = hn::Load(D16(), block), back = hn::Load(D16(), block + 32);
    const uint64_t mask = masks[i];
    const V8 kept = Compact(hn::OrAnd(zigzag, hn::Set(D8(), tags[i]), table_pair_bits), mask);
    hn::StoreU(hn::LowerHalf(kept), hn::Half<D8>(), positions + n);
    hn::StoreU(Pick(front, back, hn::PromoteTo(D16(), hn::LowerHalf(kept))), D16(), values + n);
    if (CountBits(mask) > 32) {
      hn::StoreU(kept, D8(), positions + n);
      const V16 rest = hn::PromoteTo(D16(), hn::UpperHalf(hn::Half<D8>(), kept));
      hn::StoreU(Pick(front, back, rest), D16(), values + n + 32);
    }
    values[n] = DcDifference(block[0], tags[i], *predictors);
    n += CountBits(mask);
  }
  out->count = n;
}

#else

#if EXACTDCT_NEON

HWY_INLINE void MaskBlocks(int16_t* blocks, const uint8_t* tags, size_t count,
                           Predictors& predictors, uint64_t* masks) {
  EXACTDCT_UNROLL_A_LITTLE
  for (size_t i = 0; i < count; ++i) {
    int16_t* block = blocks + 64 * i;
    const uint64_t kept = ~ZerosOf(block) | 1;
    // The bit after the last is the end of block, or wraps to none.
    masks[i] = kept | ((~uint64_t{0} >> std::countl_zero(kept)) + 1);
    block[0] = DcDifference(block[0], tags[i], predictors);
  }
  masks[count] = 0;
}

#else

HWY_INLINE void MaskBlocks(int16_t* blocks, const uint8_t* tags, size_t count,
                           Predictors& predictors, uint64_t* masks) {
  for (size_t i = 0; i < count; ++i) {
    int16_t* block = blocks + 64 * i;
    masks[i] = ZerosOf(block);
    block[0] = DcDifference(block[0], tags[i], predictors);
  }
  const DU64 d;
  const auto one = hn::Set(d, 1);
  hn::StoreU(hn::Zero(d), d, masks + count);
  for (size_t i = 0; i < count; i += hn::MaxLanes(d)) {
    const auto kept = hn::Or(hn::Not(hn::LoadU(d, masks + i)), one);
    // With every bit up to the last one set, adding one gives the end of block, or wraps to none.
    auto filled = kept;
    EXACTDCT_UNROLL
    for (int shift = 1; shift < 64; shift *= 2) {
      filled = hn::Or(filled, hn::ShiftRightSame(filled, shift));
    }
    hn::StoreU(hn::Or(kept, filled + one), d, masks + i);
  }
}

#endif

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE size_t CompactBlocks(const int16_t* blocks, const uint8_t* tags, const uint64_t* masks,
                                size_t count, int16_t* values, uint8_t* positions) {
  size_t n = 0;
  for (size_t i = 0; i < count; ++i) {
    for (uint64_t mask = masks[i]; mask != 0; mask &= mask - 1, ++n) {
      const int position = std::countr_zero(mask);
      values[n] = (blocks + 64 * i)[position];
      positions[n] = static_cast<uint8_t>((tags[i] & kTablePairBits) | position);
    }
  }
  return n;
}

#else

// Most groups of eight are empty. Listing the others first keeps the branch out of both loops.
HWY_INLINE size_t CompactBlocks(const int16_t* blocks, const uint8_t* tags, const uint64_t* masks,
                                size_t count, int16_t* values, uint8_t* positions) {
  constexpr uint64_t kEachByte = 0x0101010101010101;
  constexpr size_t kStep = hn::MaxLanes(DU64());
  const auto* group_masks = reinterpret_cast<const uint8_t*>(masks);
  uint8_t empty_groups[kMaxChunkBlocks + 8];
  for (size_t i = 0; i < count; i += kStep) {
    const auto empty = hn::Eq(hn::LoadU(D8(), group_masks + 8 * i), hn::Zero(D8()));
    hn::StoreMaskBits(D8(), empty, empty_groups + i);
  }

  const hn::Rebind<uint8_t, DGroup> bytes;
  int16_t groups[8 * kMaxChunkBlocks + 8];
  uint8_t first_positions[8 * kMaxChunkBlocks + 8];
  size_t listed = 0;
  auto first_group = hn::Zero(DGroup());
  for (size_t i = 0; i < count; ++i) {
    const size_t used = empty_groups[i] ^ 0xFFU;
    const auto numbers = hn::LoadU(bytes, reinterpret_cast<const uint8_t*>(&kSetBits[used]));
    hn::StoreU(first_group + hn::PromoteTo(DGroup(), numbers), DGroup(), groups + listed);
    const uint64_t firsts = 8 * kSetBits[used] + (tags[i] & kTablePairBits) * kEachByte;
    std::memcpy(first_positions + listed, &firsts, 8);
    listed += CountKept(used);
    first_group = first_group + hn::Set(DGroup(), 8);
  }

  size_t n = 0;
  for (size_t i = 0; i < listed; ++i) {
    const size_t group = static_cast<uint16_t>(groups[i]), mask = group_masks[group];
    hn::StoreU(Compact(hn::Load(DGroup(), blocks + 8 * group), mask), DGroup(), values + n);
    const uint64_t kept = kSetBits[mask] + first_positions[i] * kEachByte;
    std::memcpy(positions + n, &kept, 8);
    n += CountKept(mask);
  }
  return n;
}

#endif

inline void Tokenise(int16_t* blocks, const uint8_t* tags, size_t count, Predictors* predictors,
                     Tokens* out) {
  uint64_t masks[kMaxChunkBlocks + hn::MaxLanes(DU64())];
  MaskBlocks(blocks, tags, count, *predictors, masks);
  out->count = CompactBlocks(blocks, tags, masks, count, out->values, out->positions);
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
