// The stages that AVX-512 with VBMI2 does in another way.
#ifndef EXACTDCT_KERNELS_ENTROPY_VBMI2_INL_H_
#define EXACTDCT_KERNELS_ENTROPY_VBMI2_INL_H_

#include "kernels/entropy/fours-inl.h"
#include "kernels/entropy/pack-inl.h"
#include "kernels/entropy/tokens-inl.h"
#include "kernels/simd/permute-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Compacts a block's positions, which then pick its values. Number 63 is always kept.
inline void TokeniseWholeBlocks(int16_t* blocks, const uint8_t* tags, size_t count,
                                Predictors* predictors, Tokens* out) {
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

inline bool PackFromRegisters(const Symbol* symbols, size_t count, const HuffmanCodes& codes,
                              BitWriter* state) {
  BitWriter writer = *state;
  for (Fours fours; codes.table_pairs <= Fours::kMaxTablePairs && count >= 32;) {
    const size_t ready = HWY_MIN(count / 4, Fours::kCount);
    MakeFours(symbols, ready, codes, &fours);
    for (size_t i = 0; i < ready; ++i) {
      const size_t length = static_cast<uint32_t>(fours.length[i]);
      if (HWY_LIKELY(length <= kMaxBitsAtOnce)) {
        AppendBits(writer, fours.word[i], length);
      } else if (!PackSingly(symbols + 4 * i, 4, codes, writer)) {
        return false;
      }
    }
    symbols += 4 * ready;
    count -= 4 * ready;
  }
  const bool has_codes = PackAll(symbols, count, codes, writer);
  *state = writer;
  return has_codes;
}

constexpr void Specialise(EntropyKernel& kernel) {
  kernel.tokenise = TokeniseWholeBlocks;
  kernel.pack = PackFromRegisters;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // EXACTDCT_KERNELS_ENTROPY_VBMI2_INL_H_
