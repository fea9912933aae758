// A scan that refines AC coefficients by one bit (T.81 G.1.2.3).
//
// A coefficient that is already nonzero from an earlier scan gives one correction bit. The newly
// nonzero ones, with the separators, are coded much as a first scan codes its tokens. The
// correction bits keep their order, and each symbol is followed by those that came since the symbol
// before:
//
//     tokens    | x y a z | w | b            a, b: newly nonzero    x, y, z, w: already nonzero
//     scan      a xy  EOB2 zw  b
#if defined(EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_REFINEMENT_INL_H_
#endif

#include <algorithm>

#include "kernels/entropy/first_scan-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

class Refinement {
 public:
  HWY_INLINE Refinement(const BandTokens& tokens, const ScanParams& params,
                        const BandScratch& scratch, const EobRun& eob_run, Symbol* out)
      : params_(params),
        scratch_(scratch),
        eob_run_(eob_run),
        first_(out),
        out_(out + eob_run.held),
        eob_run_symbol_(out) {
    Split(tokens);
    MakeCorrectionBits(tokens.count - newly_nonzero_.count);
    coded_tokens_ = ListCodedTokens(newly_nonzero_, scratch.coded_values, scratch.coded_keys);
    MakeCodedSymbols();
  }

  HWY_INLINE size_t Code(EobRun* eob_run) {
    size_t open_from = 0;
    if (coded_tokens_.count != 0) {
      AddBlocks(0, coded_tokens_.LowRank(0));
      CloseEobRun();
      EmitCodedTokens();
      open_from = newly_nonzero_.count -
                  coded_tokens_.DistanceTo(newly_nonzero_.count, coded_tokens_.count - 1);
    }
    AddBlocks(open_from, newly_nonzero_.count);
    eob_run_.held = eob_run_.blocks == 0 ? 0 : static_cast<size_t>(out_ - eob_run_symbol_);
    *eob_run = eob_run_;
    return static_cast<size_t>(out_ - first_);
  }

 private:
  // A newly nonzero token keeps its sign bit, and under that counts the correction bits before it.
  static size_t CorrectionsBefore(int16_t token) { return static_cast<size_t>(token & INT16_MAX); }
  static_assert(64 * kMaxChunkBlocks <= INT16_MAX);

  // A token that is already nonzero becomes its position, with its correction bit below that.
  HWY_INLINE void Split(const BandTokens& tokens) {
    const int16_t *const values = tokens.values, *const positions = tokens.positions;
    int16_t *const newly_nonzero_values = scratch_.newly_nonzero_values,
                   *const newly_nonzero_positions = scratch_.newly_nonzero_positions;
    int16_t* const already_nonzero = scratch_.already_nonzero;
    const int shift = params_.al;
    const DGroup d;
    const auto keeps = [&](size_t i)
                           HWY_ATTR { return ~MagnitudesOver((2 << shift) - 1, values, i); };
    const auto move = [&](size_t i, uint64_t kept, size_t n) HWY_ATTR {
      const auto value = hn::LoadU(d, values + i), position = hn::LoadU(d, positions + i);
      const auto lane = hn::Iota(d, 0),
                 earlier_corrections = hn::Set(d, static_cast<int16_t>(i - n));
      // A token moves forward by one lane for each correction before it in the group.
      const auto moved = Compact(hn::OrAnd(lane, value, hn::Set(d, INT16_MIN)), kept);
      const auto bit = hn::And(hn::ShiftRightSame(hn::Abs(value), shift), hn::Set(d, 1));
      hn::StoreU(Compact(position, kept), d, newly_nonzero_positions + n);
      hn::StoreU(moved - lane + earlier_corrections, d, newly_nonzero_values + n);
      hn::StoreU(Compact(position + position + bit, kept ^ kWholeGroup), d,
                 already_nonzero + (i - n));
    };
    newly_nonzero_ = {newly_nonzero_values, newly_nonzero_positions,
                      Filter(tokens.count, keeps, move)};
    newly_nonzero_values[newly_nonzero_.count] =
        static_cast<int16_t>(tokens.count - newly_nonzero_.count);
    newly_nonzero_positions[newly_nonzero_.count] = 0;
  }

  // correction_bits[i] gets the 16 bits up to number i, with its own lowest: first of 4,
  // and then, from the end so that it can be in place, of 4 times 4.
  HWY_INLINE void MakeCorrectionBits(size_t count) const {
    constexpr size_t kLanes = hn::MaxLanes(D16());
    const int16_t* const already_nonzero = scratch_.already_nonzero;
    int16_t* const correction_bits = scratch_.correction_bits;
    const auto bit = [&](const int16_t* at)
                         HWY_ATTR { return hn::And(LoadWords(at), hn::Set(DU16(), 1)); };
    size_t i = 0;
    for (; i < count; i += kLanes) {
      VU16 four = bit(already_nonzero + i - 3);
      EXACTDCT_UNROLL
      for (size_t back = 3; back-- > 0;) four = four + four + bit(already_nonzero + i - back);
      hn::StoreU(hn::BitCast(D16(), four), D16(), correction_bits + i);
    }
    while (i != 0) {
      i -= kLanes;
      VU16 all = LoadWords(correction_bits + i - 12);
      EXACTDCT_UNROLL
      for (size_t back = 3; back-- > 0;) {
        all = hn::ShiftLeft<4>(all) + LoadWords(correction_bits + i - 4 * back);
      }
      hn::StoreU(hn::BitCast(D16(), all), D16(), correction_bits + i);
    }
  }

  // Also each coded token's count of bits, which is over kMaxBareBits if EmitHardToken must take
  // it.
  HWY_INLINE void MakeCodedSymbols() const {
    const DU16 d;
    const CodedTokens coded_tokens = coded_tokens_;
    const ScanParams params = params_;
    Symbol* const symbols = scratch_.coded_symbols;
    int16_t* const bit_counts = scratch_.correction_counts;
    for (size_t i = 1; i < coded_tokens.count; i += hn::MaxLanes(d)) {
      const TokenGaps gaps(coded_tokens.keys + i, params);
      const VU16 value = LoadWords(coded_tokens.values + i);
      const VU16 bits =
          hn::And(value - LoadWords(coded_tokens.values + i - 1), hn::Set(d, INT16_MAX));
      const VU16 zeros = hn::IfThenZeroElse(gaps.is_separator, gaps.passed - bits);
      const VU16 sign = hn::BitCast(d, hn::ShiftRight<15>(hn::BitCast(D16(), value)));
      gaps.StoreSymbolsOf(zeros, hn::Set(d, 1), sign, symbols + i);
      // With no bits among them, 16 zeros and more are split as they are packed.
      const VU16 hard =
          hn::IfThenZeroElse(hn::Eq(bits, hn::Zero(d)), hn::And(zeros, hn::Set(d, 0x30)));
      hn::StoreU(hn::BitCast(D16(), hn::Or(bits, hard)), D16(), bit_counts + i);
    }
  }

  // `count` correction bits, up to number `end`.
  static HWY_INLINE Symbol BareBits(const int16_t* correction_bits, size_t end, size_t count) {
    const size_t window = static_cast<uint16_t>((correction_bits - 1)[end]);
    return MakeSymbol(kDcRow, count, window & ((size_t{1} << count) - 1));
  }

  HWY_INLINE void EmitCodedTokens() {
    const Symbol* const symbols = scratch_.coded_symbols;
    const int16_t *const bit_counts = scratch_.correction_counts, *const correction_bits =
                                                                      scratch_.correction_bits;
    const size_t count = coded_tokens_.count;
    Symbol* out = out_;
    size_t corrections = CorrectionsBefore(coded_tokens_.values[0]);
    for (size_t i = 1; i < count; ++i) {
      const size_t bits = static_cast<uint16_t>(bit_counts[i]);
      if (HWY_UNLIKELY(bits > kMaxBareBits)) {
        out_ = out;
        EmitHardToken(i);
        out = out_;
        corrections = CorrectionsBefore(coded_tokens_.values[i]);
        continue;
      }
      corrections += bits;
      out[0] = symbols[i];
      out[1] = BareBits(correction_bits, corrections, bits);
      out += (bits + 31) / 16;  // past the bits only if there are some
    }
    out_ = out;
  }

  HWY_INLINE void AddBits(size_t from, size_t to) {
    for (size_t count = 0; from < to; from += count) {
      count = std::min(to - from, kMaxBareBits);
      *out_++ = BareBits(scratch_.correction_bits, from + count, count);
    }
  }

  HWY_NOINLINE void EmitHardToken(size_t i) {
    size_t from = CorrectionsBefore(coded_tokens_.values[i - 1]);
    const size_t to = CorrectionsBefore(coded_tokens_.values[i]);
    Symbol symbol = scratch_.coded_symbols[i];
    if (coded_tokens_.Position(i) == 0 && to - from > kMaxCorrectionBits) {
      size_t rank = coded_tokens_.LowRank(0);
      for (size_t k = 1; k < i; ++k) {
        rank += coded_tokens_.DistanceTo(coded_tokens_.LowRank(k), k - 1);
      }
      AddBlocks(rank, rank + coded_tokens_.DistanceTo(coded_tokens_.LowRank(i), i - 1));
      return CloseEobRun();
    }
    if (coded_tokens_.Position(i) != 0 && symbol.Run() > 15) {
      // Sixteen zeros are written at the first coefficient after them, new or not, and take the
      // bits that wait.
      size_t start = std::max<size_t>(coded_tokens_.Position(i - 1) + 1, params_.ss);
      const auto reach = [&](size_t position, size_t corrections) HWY_ATTR {
        for (; position - start > 15; start += 16, from = corrections) {
          *out_++ = kZrl;
          AddBits(from, corrections);
        }
      };
      for (size_t at = from; at < to; ++at, ++start) {
        reach(static_cast<size_t>(scratch_.already_nonzero[at]) / 2, at);
      }
      reach(coded_tokens_.Position(i), to);
      symbol = MakeSymbol(coded_tokens_.Position(i) - start, 1, symbol.bits);
    }
    *out_++ = symbol;
    AddBits(from, to);
  }

  // Adds to the open run the blocks that the separators after token `from` end, up to token `to`.
  HWY_NOINLINE void AddBlocks(size_t from, size_t to) {
    if (newly_nonzero_.positions[from] == params_.se) ++from;
    const auto corrections = [&](size_t token) HWY_ATTR {
      return CorrectionsBefore(newly_nonzero_.values[token]);
    };
    const auto closes_eob_run = [&](size_t end) HWY_ATTR {
      return eob_run_.blocks + (end - from) >= kMaxEobRun ||
             eob_run_.corrections + (corrections(end) - corrections(from)) > kMaxCorrectionBits;
    };
    while (from < to) {
      const bool closes = closes_eob_run(to);
      size_t end = closes ? from + 1 : to;
      while (closes && !closes_eob_run(end)) ++end;
      if (eob_run_.blocks == 0) eob_run_symbol_ = out_++;
      eob_run_.blocks += end - from;
      eob_run_.corrections += corrections(end) - corrections(from);
      *eob_run_symbol_ = EobRunSymbol(eob_run_.blocks);
      AddBits(corrections(from), corrections(end));
      if (closes) CloseEobRun();
      from = end;
    }
  }

  void CloseEobRun() { eob_run_ = {}; }

  const ScanParams params_;
  const BandScratch& scratch_;
  EobRun eob_run_;              // the open one
  Symbol *const first_, *out_;  // the output's start and end
  Symbol* eob_run_symbol_;      // in the output, if a run is open
  BandTokens newly_nonzero_;    // with the separators
  CodedTokens coded_tokens_;    // those of them that give a symbol
};

inline size_t CodeBand(const BandTokens& tokens, const ScanParams& params,
                       const BandScratch& scratch, EobRun* eob_run, Symbol* out) {
  return params.ah != 0 ? Refinement(tokens, params, scratch, *eob_run, out).Code(eob_run)
                        : CodeFirstBand(tokens, params, scratch, eob_run->blocks, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
