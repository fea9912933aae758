// The first scan of a band of AC coefficients (T.81 G.1.2.2). Its coded tokens are those that give
// a Huffman symbol.
//
// Of each run of separators only the last is kept. It stands for the ends of all those blocks, and
// their count is how far it is from the coded token before:
//
//     tokens    | a b | | | c | d | |
//     ranks     0 1 2 3 4 5 6 7 8 9 10
//     coded     0 1 2     5 6 7 8
//     symbols     a b  EOB3 c EOB1 d         the run before a, and that after d, cross calls
#if defined(EXACTDCT_KERNELS_ENTROPY_FIRST_SCAN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_FIRST_SCAN_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_FIRST_SCAN_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_FIRST_SCAN_INL_H_
#endif

#include <array>

#include "kernels/entropy/bands-inl.h"
#include "kernels/entropy/symbols-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// A key is a position, and above it the rank modulo 1024. No run in one call is so long.
inline constexpr int kRankShift = 6;
inline constexpr size_t kRankMask = 1023;
static_assert(kMaxChunkBlocks < kRankMask);

struct CodedTokens {
  size_t Position(size_t i) const { return static_cast<size_t>(keys[i]) % 64; }

  // How far the token of this rank lies after coded token i, in the same run of separators or next
  // to it.
  size_t DistanceTo(size_t rank, size_t i) const { return (rank - LowRank(i)) & kRankMask; }
  size_t LowRank(size_t i) const { return static_cast<uint16_t>(keys[i]) >> kRankShift; }

  int16_t *values, *keys;
  size_t count;
};

HWY_INLINE CodedTokens ListCodedTokens(const BandTokens& tokens, int16_t* values, int16_t* keys) {
  const int16_t *const in_values = tokens.values, *const positions = tokens.positions;
  const auto keeps = [&](size_t first) HWY_ATTR {
    return ~MaskOf(D16(), first, [&](size_t i) HWY_ATTR {
      const V16 pair = hn::Or(hn::LoadU(D16(), positions + i), hn::LoadU(D16(), positions + i + 1));
      return hn::Eq(pair, hn::Zero(D16()));
    });
  };
  const DGroup d;
  const hn::RebindToUnsigned<DGroup> du;
  auto rank = hn::ShiftLeft<kRankShift>(hn::Iota(du, 0));
  const auto move = [&](size_t i, uint64_t kept, size_t n) HWY_ATTR {
    const auto value = Compact(hn::LoadU(d, in_values + i), kept);
    hn::StoreU(Compact(hn::Or(hn::LoadU(d, positions + i), hn::BitCast(d, rank)), kept), d,
               keys + n);
    hn::StoreU(value, d, values + n);
    rank = rank + hn::Set(du, kGroupLanes << kRankShift);
  };
  return {values, keys, Filter(tokens.count, keeps, move)};
}

using VU16 = hn::Vec<DU16>;

HWY_INLINE VU16 LoadWords(const int16_t* from) {
  return hn::BitCast(DU16(), hn::LoadU(D16(), from));
}

// What a vector of coded tokens is to the coded tokens before them.
struct TokenGaps {
  HWY_INLINE TokenGaps(const int16_t* keys, const ScanParams& params) {
    const DU16 d;
    const VU16 key = LoadWords(keys), before = LoadWords(keys - 1), low = hn::Set(d, 63);
    const VU16 position = hn::And(key, low), previous = hn::And(before, low);
    is_separator = hn::Eq(position, hn::Zero(d));
    // A block whose last coefficient ends the band needs no end.
    blocks = hn::ShiftRight<kRankShift>(key - hn::AndNot(low, before)) +
             hn::VecFromMask(d, hn::Eq(previous, hn::Set(d, params.se)));
    passed = position - hn::Max(previous + hn::Set(d, 1), hn::Set(d, params.ss));
  }

  // `magnitude` and `sign`, which is all ones if negative, are those of a coefficient.
  HWY_INLINE void StoreSymbolsOf(VU16 zeros, VU16 magnitude, VU16 sign, Symbol* out) const {
    const DU16 d;
    const VU16 number = hn::IfThenElse(is_separator, blocks, magnitude);
    const auto [size, ones] = Measure(number);
    // EOBn has n = size - 1 where a run would be. For no blocks that wraps to the filler.
    static_assert(kFiller.index == SymbolIndex(0, 63, 0));
    const VU16 end = hn::ShiftLeft<4>(hn::And(size - hn::Set(d, 1), hn::Set(d, 63)));
    StoreSymbols(hn::IfThenElse(is_separator, end, hn::ShiftLeft<4>(zeros) + size),
                 hn::IfThenElse(is_separator, hn::And(hn::ShiftRight<1>(ones), number),
                                hn::And(ones, hn::Xor(number, sign))),
                 out);
  }

  hn::Mask<DU16> is_separator;
  VU16 blocks;  // that a separator ends
  VU16 passed;  // the places between a coefficient and the coded token before
};

HWY_INLINE size_t CodeFirstBand(const BandTokens& tokens, const ScanParams params,
                                const BandScratch& scratch, size_t& open_blocks, Symbol* out) {
  const CodedTokens coded_tokens =
      ListCodedTokens(tokens, scratch.coded_values, scratch.coded_keys);
  size_t n = 0;
  open_blocks += coded_tokens.count == 0 ? tokens.count : coded_tokens.LowRank(0);
  for (; open_blocks >= kMaxEobRun; open_blocks -= kMaxEobRun) out[n++] = EobRunSymbol(kMaxEobRun);
  if (coded_tokens.count == 0) return n;
  if (open_blocks != 0) out[n++] = EobRunSymbol(open_blocks);

  for (size_t i = 1; i < coded_tokens.count; i += hn::MaxLanes(DU16())) {
    const TokenGaps gaps(coded_tokens.keys + i, params);
    const V16 value = hn::LoadU(D16(), coded_tokens.values + i);
    gaps.StoreSymbolsOf(gaps.passed,
                        hn::ShiftRightSame(hn::BitCast(DU16(), hn::Abs(value)), params.al),
                        hn::BitCast(DU16(), hn::ShiftRight<15>(value)), out + n + i - 1);
  }
  const size_t last = coded_tokens.count - 1;
  open_blocks = coded_tokens.DistanceTo(tokens.count, last) -
                (coded_tokens.Position(last) == params.se ? 1 : 0);
  return n + last;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
