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

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

inline constexpr uint8_t kTablePairBits = BlockTag(3, 0);

// A DC of 12-bit samples is in [-2^14, 2^14), so the difference fits.
HWY_INLINE int16_t DcDifference(int16_t dc, uint8_t tag, Predictors& predictors) {
  return static_cast<int16_t>(dc - std::exchange(predictors[tag % 4], dc));
}

// Gives each block a mask of its tokens, and puts its DC difference in the place of its DC.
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

template <auto kMaskBlocks = MaskBlocks, auto kCompactBlocks = CompactBlocks>
void Tokenise(int16_t* blocks, const uint8_t* tags, size_t count, Predictors* predictors,
              Tokens* out) {
  uint64_t masks[kMaxChunkBlocks + hn::MaxLanes(DU64())];
  kMaskBlocks(blocks, tags, count, *predictors, masks);
  out->count = kCompactBlocks(blocks, tags, masks, count, out->values, out->positions);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
