// The AC scans of T.81 G.1.2, as filters over a component's tokens.
#if defined(EXACTDCT_KERNELS_ENTROPY_PROGRESSIVE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_PROGRESSIVE_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_PROGRESSIVE_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_PROGRESSIVE_INL_H_
#endif

#include <algorithm>
#include <array>

#include "kernels/entropy/entropy.h"
#include "kernels/simd/compact-inl.h"
#include "kernels/simd/masks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

inline void SelectBand(const Tokens& tokens, const Band& band, Tokens* out) {
  const DGroup d;
  const hn::Rebind<uint8_t, DGroup> bytes;
  const auto zero = hn::Zero(d), before = hn::Set(d, static_cast<int16_t>(band.first - 1));
  const auto after = hn::Set(d, static_cast<int16_t>(band.last + 1));
  const int shift = band.shift;
  const int16_t* const values = tokens.values;
  const uint8_t* const positions = tokens.positions;
  const size_t count = tokens.count;
  int16_t* const out_values = out->values;
  uint8_t* const out_positions = out->positions;
  size_t n = 0;
  const auto select = [&](size_t i, uint64_t lanes) HWY_ATTR {
    const auto value = hn::LoadU(d, values + i);
    const auto position = hn::PromoteTo(d, hn::LoadU(bytes, positions + i));
    const auto magnitude = hn::ShiftRightSame(hn::Abs(value), shift);
    const auto in_band = hn::And(hn::Gt(position, before), hn::Lt(position, after));
    const auto wanted = hn::Or(hn::And(in_band, hn::Gt(magnitude, zero)), hn::Eq(position, zero));
    const uint64_t keep = BitsOf(d, wanted) & lanes;
    const auto sign = hn::ShiftRight<15>(value);
    hn::StoreU(Compact(hn::Xor(magnitude, sign) - sign, keep), d, out_values + n);
    // Narrowing saturates, which leaves the separators at zero.
    hn::StoreU(hn::DemoteTo(bytes, Compact(position - before, keep)), bytes, out_positions + n);
    n += CountBits(keep);
  };
  size_t i = 0;
  for (; i + kGroupLanes <= count; i += kGroupLanes) select(i, ~uint64_t{0});
  select(i, (uint64_t{1} << (count - i)) - 1);
  out_positions[n] = 0;  // ends the last block
  out->count = n;
}

// Without LZCNT, finding the highest bit is slow on Zen.
inline constexpr std::array<Symbol, 256> kShortRuns = [] {
  std::array<Symbol, 256> table{};
  for (size_t blocks = 1; blocks < table.size(); ++blocks) table[blocks] = EndOfBands(blocks);
  return table;
}();

// `open` counts the blocks that lack their end of band, the current one among them.
HWY_INLINE size_t CodeFirstBand(const Tokens& tokens, const Symbol* symbols, size_t last,
                                size_t* open_blocks, Symbol* out) {
  const auto [values, positions, count] = tokens;
  size_t n = 0, open = *open_blocks;
  for (size_t i = 0; i < count; ++i) {
    const size_t position = positions[i], coded = position != 0 ? 1 : 0;
    size_t ended = (open - 1) & (0 - coded);  // the blocks before a coefficient's own
    if (HWY_LIKELY(ended < kShortRuns.size())) {
      out[n] = kShortRuns[ended];
    } else {
      for (; ended > kLongestRun; ended -= kLongestRun) out[n++] = EndOfBands(kLongestRun);
      out[n] = EndOfBands(ended);
    }
    n += ended != 0 ? 1 : 0;
    out[n] = symbols[i];
    n += coded;
    open = (open & (coded - 1)) + (position != last ? 1 : 0);
  }
  for (; open >= kLongestRun; open -= kLongestRun) out[n++] = EndOfBands(kLongestRun);
  *open_blocks = open;
  return n;
}

// Whether the block has a newly non-zero coefficient from token i on.
HWY_INLINE bool HasNewFrom(const uint8_t* positions, const Symbol* symbols, size_t i) {
  while (positions[i] != 0 && symbols[i].Size() != 1) ++i;
  return positions[i] != 0;
}

// A symbol precedes the correction bits of the coefficients that it passes. So a hole is left for
// it, and each token adds one entry: its correction bit, or the next hole.
HWY_INLINE size_t CodeRefinement(const Tokens& tokens, const Symbol* symbols, size_t last,
                                 OpenRun* open_run, Symbol* out) {
  const auto [values, positions, count] = tokens;
  size_t n = open_run->held, blocks = open_run->blocks, corrections = open_run->corrections;
  size_t run_at = 0;
  for (size_t i = 0; i < count;) {
    const size_t first_hole = n++;
    size_t hole = first_hole, zeros = 0;
    for (++i; positions[i] != 0; ++i) {
      const Symbol symbol = symbols[i];
      zeros += symbol.index / 16U;
      if (HWY_UNLIKELY(zeros > 15) && HasNewFrom(positions, symbols, i)) {
        for (; zeros > 15; zeros -= 16, hole = n++) out[hole] = kSixteenZeros;
      }
      out[n] = MakeSymbol(kDcRow, 1, static_cast<size_t>(values[i] & 1));
      out[hole] = MakeSymbol(zeros, 1, symbol.bits);  // overwritten later, unless this one is new
      const size_t if_old = size_t{symbol.Size() == 1} - 1;
      hole = n + ((hole - n) & if_old);
      zeros &= if_old;
      ++n;
    }
    const size_t if_no_symbol = size_t{hole != first_hole} - 1, tail = n - hole - 1;
    blocks &= if_no_symbol;
    corrections &= if_no_symbol;
    if (HWY_UNLIKELY(positions[i - 1] == last && tail == 0)) {
      n = hole;  // the last symbol ended the band
      continue;
    }
    // The hole opens a run, or is spare in one that is open.
    const size_t if_open = size_t{blocks == 0} - 1;
    run_at = hole + ((run_at - hole) & if_open);
    out[hole] = kFiller;
    n -= if_open & size_t{tail == 0};
    ++blocks;
    out[run_at] = HWY_LIKELY(blocks < kShortRuns.size()) ? kShortRuns[blocks] : EndOfBands(blocks);
    corrections += tail;
    if (HWY_UNLIKELY(blocks == kLongestRun || corrections > kMostWaitingBits)) {
      blocks = corrections = 0;
    }
  }
  *open_run = {blocks, corrections, blocks == 0 ? 0 : n - run_at};
  return n;
}

inline size_t CodeBand(const Tokens& tokens, const Symbol* symbols, const Band& band, OpenRun* run,
                       Symbol* out) {
  const size_t last = size_t{band.last} - band.first + 1;
  return band.refines ? CodeRefinement(tokens, symbols, last, run, out)
                      : CodeFirstBand(tokens, symbols, last, &run->blocks, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
