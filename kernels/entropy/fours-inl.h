// With VBMI, 64 symbols at once get their codes from tables in registers, and merge in fours.
//
// A symbol is four bytes: its index, low and high, and then its bits. For symbols s, t, u and v:
//
//   split      low  s t u v ...    high  s t u v ...      64 symbols to a vector
//   look up    the two bytes of each code, and each length n, which counts the bits too
//   32 bits    code 0000  ->  rotate left by n, add the bits  ->  S = 0000 code bits
//   64 bits    ST = S << n(t) | T,  and so UV                 16 symbols to a vector
//   64 bits    STUV = ST << (n(u) + n(v)) | UV                32 symbols to a vector
//
// Sums of neighbouring lengths give n(u) + n(v), and then the length of all four.
#ifndef EXACTDCT_KERNELS_ENTROPY_FOURS_INL_H_
#define EXACTDCT_KERNELS_ENTROPY_FOURS_INL_H_

#include <array>

#include "kernels/entropy/entropy.h"
#include "kernels/simd/permute-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// The bits of four symbols each. A word is of use only if it is no longer than 64 bits.
struct Fours {
  static constexpr size_t kCount = 256, kMaxTablePairs = 2;
  alignas(64) uint64_t word[kCount];
  alignas(64) int32_t length[kCount];
};

// Looks up the symbols' indices, which are split as  high: 0000 0cRR  low: rrrr zzzz  for table
// pair c, run RRrrrr and size zzzz. Only runs under 16 and the DC row are read right.
class CodeReader {
 public:
  HWY_INLINE CodeReader(V8 low, V8 high) : low_(low) {
    const D8 d;
    const V8 row = hn::OrAnd(hn::And(low, hn::Set(d, 0xF0)), high, hn::Set(d, 3));
    is_dc_ = hn::Eq(row, hn::Set(d, 0xF3));
    is_long_ = hn::AndNot(is_dc_, hn::Ne(hn::And(high, hn::Set(d, 3)), hn::Zero(d)));
    is_upper_ = hn::TestBit(low, hn::Set(d, 0x80));
    is_second_ = hn::TestBit(high, hn::Set(d, 4));
  }

  HWY_INLINE V8 Read(const uint8_t* table) const {
    return hn::IfThenElse(is_second_, ReadTablePair(table + kTablePairSize), ReadTablePair(table));
  }
  hn::Mask<D8> is_long() const { return is_long_; }

 private:
  HWY_INLINE V8 ReadTablePair(const uint8_t* table) const {
    const auto part = [&](size_t i) HWY_ATTR { return hn::Load(D8(), table + 64 * i); };
    const V8 ac =
        hn::IfThenElse(is_upper_, Pick(part(2), part(3), low_), Pick(part(0), part(1), low_));
    return hn::IfThenElse(is_dc_, Pick(part(kDcRow / 4), low_), ac);
  }

  V8 low_;
  hn::Mask<D8> is_dc_, is_long_, is_upper_, is_second_;
};

// Sixteen of the symbols, in pairs. Rotating a code from the top of its lane by its length with the
// bits leaves room for those bits below it.
template <size_t kPart>
HWY_INLINE V8 MergePairs(V8 symbols, V8 code_low, V8 code_high, V8 lengths) {
  const V8 index = Indices<[](size_t i) { return 16 * kPart + i / 4 + i % 2 * 64; }>();
  const auto code = hn::BitCast(DU32(), Only(0xCCCCCCCCCCCCCCCC, Pick(code_low, code_high, index)));
  const auto length = hn::BitCast(DU32(), Only(0x1111111111111111, Pick(lengths, index)));
  const auto bits = hn::ShiftRight<16>(hn::BitCast(DU32(), symbols));
  const auto words = hn::BitCast(DU64(), hn::Or(RotateLeft(code, length), bits));
  const auto first = hn::And(words, hn::Set(DU64(), 0xFFFFFFFF));
  return hn::BitCast(D8(), hn::Or(first << hn::ShiftRight<32>(hn::BitCast(DU64(), length)),
                                  hn::ShiftRight<32>(words)));
}

template <size_t kPart>
HWY_INLINE void MergeFours(V8 first_pairs, V8 next_pairs, V16 pair_lengths, uint64_t* out) {
  const DU64 d;
  const auto low = hn::BitCast(d, first_pairs), high = hn::BitCast(d, next_pairs);
  const V8 index = Indices<[](size_t i) { return 32 * kPart + i / 8 * 4 + 2; }>();
  const V8 back_length = Only(0x0101010101010101, Pick(hn::BitCast(D8(), pair_lengths), index));
  const auto front = hn::ConcatEven(d, high, low) << hn::BitCast(d, back_length);
  hn::Store(hn::Or(front, hn::ConcatOdd(d, high, low)), d, out + 8 * kPart);
}

HWY_INLINE void MakeSixteenFours(const Symbol* symbols, const HuffmanCodes& codes, uint64_t* out,
                                 int32_t* out_lengths) {
  const D8 d;
  const auto load = [&](size_t part) HWY_ATTR {
    return hn::LoadU(d, reinterpret_cast<const uint8_t*>(symbols + 16 * part));
  };
  const V8 split = Indices<[](size_t i) { return i % 32 * 4 + i / 32; }>();
  const V8 front = Pick(load(0), load(1), split), back = Pick(load(2), load(3), split);
  const CodeReader reader(hn::ConcatLowerLower(d, back, front),
                          hn::ConcatUpperUpper(d, back, front));
  const V8 low = reader.Read(codes.code_low.data()), high = reader.Read(codes.code_high.data());
  const V8 lengths = hn::IfThenElse(reader.is_long(), hn::Set(d, HuffmanCodes::kNoCode),
                                    reader.Read(codes.length.data()));

  const V16 pair_lengths = SumNeighbours(lengths);
  hn::Store(SumNeighbours(pair_lengths), D32(), out_lengths);
  MergeFours<0>(MergePairs<0>(load(0), low, high, lengths),
                MergePairs<1>(load(1), low, high, lengths), pair_lengths, out);
  MergeFours<1>(MergePairs<2>(load(2), low, high, lengths),
                MergePairs<3>(load(3), low, high, lengths), pair_lengths, out);
}

HWY_NOINLINE inline void MakeFours(const Symbol* symbols, size_t count, const HuffmanCodes& codes,
                                   Fours* HWY_RESTRICT out) {
  for (size_t i = 0; i < count; i += 16) {
    MakeSixteenFours(symbols + 4 * i, codes, out->word + i, out->length + i);
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // EXACTDCT_KERNELS_ENTROPY_FOURS_INL_H_
