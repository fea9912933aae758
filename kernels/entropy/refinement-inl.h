// A scan that refines AC coefficients by one bit (T.81 G.1.2.3).
//
// A coefficient that an earlier scan has seen is "old", and gives one correction bit. The others,
// and the separators, are "marks", which are coded much as a first scan codes its tokens. The bits
// keep their order, and each head's symbol is followed by those that came since the head before:
//
//     tokens    | x y a z | w | b            a, b: new    x, y, z, w: old
//     scan      a xy  EOB2 zw  b
#if defined(EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#endif

#include <algorithm>

#include "kernels/entropy/heads-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

class Refinement {
 public:
  HWY_INLINE Refinement(const BandTokens& tokens, const Band& band, const BandScratch& scratch,
                        const OpenRun& run, Symbol* out)
      : band_(band),
        scratch_(scratch),
        run_(run),
        first_(out),
        out_(out + run.held),
        run_symbol_(out) {
    Split(tokens);
    MakeWindows(tokens.count - marks_.count);
    heads_ = ListHeads(marks_, scratch.head_values, scratch.head_keys);
    MakeHeadSymbols();
  }

  HWY_INLINE size_t Code(OpenRun* run) {
    size_t open_from = 0;
    if (heads_.count != 0) {
      AddBlocks(0, heads_.LowRank(0));
      CloseRun();
      CodeHeads();
      open_from = marks_.count - heads_.DistanceTo(marks_.count, heads_.count - 1);
    }
    AddBlocks(open_from, marks_.count);
    run_.held = run_.blocks == 0 ? 0 : static_cast<size_t>(out_ - run_symbol_);
    *run = run_;
    return static_cast<size_t>(out_ - first_);
  }

 private:
  // A mark's value keeps its sign bit, and under that has the count of old ones before it.
  static size_t OldsBefore(int16_t mark) { return static_cast<size_t>(mark & INT16_MAX); }
  static_assert(64 * kMostBlocks <= INT16_MAX);

  // An old one becomes its position, with its correction bit below that.
  HWY_INLINE void Split(const BandTokens& tokens) {
    const int16_t *const values = tokens.values, *const positions = tokens.positions;
    int16_t *const mark_values = scratch_.mark_values, *const mark_positions =
                                                           scratch_.mark_positions;
    int16_t* const olds = scratch_.olds;
    const int shift = band_.shift;
    const DGroup d;
    const auto keeps = [&](size_t i)
                           HWY_ATTR { return ~MagnitudesOver((2 << shift) - 1, values, i); };
    const auto move = [&](size_t i, uint64_t kept, size_t n) HWY_ATTR {
      const auto value = hn::LoadU(d, values + i), position = hn::LoadU(d, positions + i);
      const auto lane = hn::Iota(d, 0), earlier_olds = hn::Set(d, static_cast<int16_t>(i - n));
      // A mark moves forward by one lane for each old one before it in the group.
      const auto moved = Compact(hn::OrAnd(lane, value, hn::Set(d, INT16_MIN)), kept);
      const auto bit = hn::And(hn::ShiftRightSame(hn::Abs(value), shift), hn::Set(d, 1));
      hn::StoreU(Compact(position, kept), d, mark_positions + n);
      hn::StoreU(moved - lane + earlier_olds, d, mark_values + n);
      hn::StoreU(Compact(position + position + bit, kept ^ kWholeGroup), d, olds + (i - n));
    };
    marks_ = {mark_values, mark_positions, Filter(tokens.count, keeps, move)};
    mark_values[marks_.count] = static_cast<int16_t>(tokens.count - marks_.count);
    mark_positions[marks_.count] = 0;
  }

  // windows[i] gets the bits of the 16 old ones up to number i, with its own lowest: first of 4,
  // and then, from the end so that it can be in place, of 4 times 4.
  HWY_INLINE void MakeWindows(size_t count) const {
    constexpr size_t kLanes = hn::MaxLanes(D16());
    const int16_t* const olds = scratch_.olds;
    int16_t* const windows = scratch_.windows;
    const auto bit = [&](const int16_t* old)
                         HWY_ATTR { return hn::And(LoadWords(old), hn::Set(DU16(), 1)); };
    size_t i = 0;
    for (; i < count; i += kLanes) {
      VU16 four = bit(olds + i - 3);
      EXACTDCT_UNROLL
      for (size_t back = 3; back-- > 0;) four = four + four + bit(olds + i - back);
      hn::StoreU(hn::BitCast(D16(), four), D16(), windows + i);
    }
    while (i != 0) {
      i -= kLanes;
      VU16 all = LoadWords(windows + i - 12);
      EXACTDCT_UNROLL
      for (size_t back = 3; back-- > 0;)
        all = hn::ShiftLeft<4>(all) + LoadWords(windows + i - 4 * back);
      hn::StoreU(hn::BitCast(D16(), all), D16(), windows + i);
    }
  }

  // Also each head's count of bits, which is over kMostBareBits if CodeHardHead must take it.
  HWY_INLINE void MakeHeadSymbols() const {
    const DU16 d;
    const Heads heads = heads_;
    const Band band = band_;
    Symbol* const symbols = scratch_.head_symbols;
    int16_t* const bit_counts = scratch_.head_bits;
    for (size_t i = 1; i < heads.count; i += hn::MaxLanes(d)) {
      const Gaps gaps(heads.keys + i, band);
      const VU16 value = LoadWords(heads.values + i);
      const VU16 bits = hn::And(value - LoadWords(heads.values + i - 1), hn::Set(d, INT16_MAX));
      const VU16 zeros = hn::IfThenZeroElse(gaps.is_separator, gaps.passed - bits);
      const VU16 sign = hn::BitCast(d, hn::ShiftRight<15>(hn::BitCast(D16(), value)));
      gaps.StoreSymbolsOf(zeros, hn::Set(d, 1), sign, symbols + i);
      // With no bits among them, 16 zeros and more are split as they are packed.
      const VU16 hard =
          hn::IfThenZeroElse(hn::Eq(bits, hn::Zero(d)), hn::And(zeros, hn::Set(d, 0x30)));
      hn::StoreU(hn::BitCast(D16(), hn::Or(bits, hard)), D16(), bit_counts + i);
    }
  }

  // Those of `count` old ones, up to number `end`.
  static HWY_INLINE Symbol BareBits(const int16_t* windows, size_t end, size_t count) {
    const size_t window = static_cast<uint16_t>((windows - 1)[end]);
    return MakeSymbol(kDcRow, count, window & ((size_t{1} << count) - 1));
  }

  HWY_INLINE void CodeHeads() {
    const Symbol* const symbols = scratch_.head_symbols;
    const int16_t *const bit_counts = scratch_.head_bits, *const windows = scratch_.windows;
    const size_t count = heads_.count;
    Symbol* out = out_;
    size_t olds = OldsBefore(heads_.values[0]);
    for (size_t i = 1; i < count; ++i) {
      const size_t bits = static_cast<uint16_t>(bit_counts[i]);
      if (HWY_UNLIKELY(bits > kMostBareBits)) {
        out_ = out;
        CodeHardHead(i);
        out = out_;
        olds = OldsBefore(heads_.values[i]);
        continue;
      }
      olds += bits;
      out[0] = symbols[i];
      out[1] = BareBits(windows, olds, bits);
      out += (bits + 31) / 16;  // past the bits only if there are some
    }
    out_ = out;
  }

  HWY_INLINE void AddBits(size_t from, size_t to) {
    for (size_t count = 0; from < to; from += count) {
      count = std::min(to - from, kMostBareBits);
      *out_++ = BareBits(scratch_.windows, from + count, count);
    }
  }

  HWY_NOINLINE void CodeHardHead(size_t i) {
    size_t from = OldsBefore(heads_.values[i - 1]);
    const size_t to = OldsBefore(heads_.values[i]);
    Symbol symbol = scratch_.head_symbols[i];
    if (heads_.Position(i) == 0 && to - from > kMostWaitingBits) {
      size_t rank = heads_.LowRank(0);
      for (size_t k = 1; k < i; ++k) rank += heads_.DistanceTo(heads_.LowRank(k), k - 1);
      AddBlocks(rank, rank + heads_.DistanceTo(heads_.LowRank(i), i - 1));
      return CloseRun();
    }
    if (heads_.Position(i) != 0 && symbol.Run() > 15) {
      // Sixteen zeros are written at the first coefficient after them, old or new, and take the
      // bits that wait.
      size_t start = std::max<size_t>(heads_.Position(i - 1) + 1, band_.first);
      const auto reach = [&](size_t position, size_t olds) HWY_ATTR {
        for (; position - start > 15; start += 16, from = olds) {
          *out_++ = kSixteenZeros;
          AddBits(from, olds);
        }
      };
      for (size_t old = from; old < to; ++old, ++start) {
        reach(static_cast<size_t>(scratch_.olds[old]) / 2, old);
      }
      reach(heads_.Position(i), to);
      symbol = MakeSymbol(heads_.Position(i) - start, 1, symbol.bits);
    }
    *out_++ = symbol;
    AddBits(from, to);
  }

  // Adds to the open run the blocks that the separators after mark `from` end, up to mark `to`.
  HWY_NOINLINE void AddBlocks(size_t from, size_t to) {
    if (marks_.positions[from] == band_.last) ++from;
    const auto olds = [&](size_t mark) HWY_ATTR { return OldsBefore(marks_.values[mark]); };
    const auto closes_run = [&](size_t end) HWY_ATTR {
      return run_.blocks + (end - from) >= kLongestRun ||
             run_.corrections + (olds(end) - olds(from)) > kMostWaitingBits;
    };
    while (from < to) {
      const bool closes = closes_run(to);
      size_t end = closes ? from + 1 : to;
      while (closes && !closes_run(end)) ++end;
      if (run_.blocks == 0) run_symbol_ = out_++;
      run_.blocks += end - from;
      run_.corrections += olds(end) - olds(from);
      *run_symbol_ = EndOfBands(run_.blocks);
      AddBits(olds(from), olds(end));
      if (closes) CloseRun();
      from = end;
    }
  }

  void CloseRun() { run_ = {}; }

  const Band band_;
  const BandScratch& scratch_;
  OpenRun run_;
  Symbol *const first_, *out_, *run_symbol_;
  BandTokens marks_;
  Heads heads_;
};

inline size_t CodeBand(const BandTokens& tokens, const Band& band, const BandScratch& scratch,
                       OpenRun* run, Symbol* out) {
  return band.refines ? Refinement(tokens, band, scratch, *run, out).Code(run)
                      : CodeFirstBand(tokens, band, scratch, run->blocks, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
