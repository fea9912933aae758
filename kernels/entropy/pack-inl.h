// From symbols to bits, and from bits to the bytes of a scan.
#if defined(EXACTDCT_KERNELS_ENTROPY_PACK_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_PACK_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_PACK_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_PACK_INL_H_
#endif

#include <bit>
#include <cstring>

#include "kernels/entropy/entropy.h"
#include "kernels/simd/builtins.h"
#include "kernels/simd/compact-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// With the seven bits that may wait, this leaves a 64-bit word short of full.
inline constexpr size_t kMostBitsAtOnce = 56;
static_assert(CodeBook::kNoCode > kMostBitsAtOnce);

HWY_INLINE void AppendBits(BitWriter& writer, uint64_t word, size_t length) {
  writer.bits = writer.bits << length | word;
  writer.count += length;
  const uint64_t bytes = ToBigEndian(writer.bits << (0 - writer.count) % 64);
  std::memcpy(writer.next, &bytes, sizeof(bytes));
  writer.next += writer.count / 8;
  writer.count %= 8;
}

HWY_INLINE bool PackOne(Symbol symbol, const CodeBook& book, BitWriter& writer) {
  size_t index = symbol.index;
  if (HWY_UNLIKELY(book.length[index] == CodeBook::kNoCode)) {
    const size_t zeros = index / kSlotSize * kSlotSize + kSixteenZeros.index;
    if (symbol.Run() == kDcRow || book.length[zeros] == CodeBook::kNoCode) return false;
    for (; index % kSlotSize >= SymbolIndex(0, 16, 0); index -= SymbolIndex(0, 16, 0)) {
      AppendBits(writer, book.code[zeros], book.length[zeros]);
    }
    if (book.length[index] == CodeBook::kNoCode) return false;
  }
  AppendBits(writer, book.code[index] | symbol.bits, book.length[index]);
  return true;
}

inline bool Pack(const Symbol* symbols, size_t count, const CodeBook& book, BitWriter* state) {
  BitWriter writer = *state;
  const Symbol* const end = symbols + count;
  for (const Symbol* const last = end - count % 4; symbols != last; symbols += 4) {
    const auto length = [&](size_t i) -> size_t { return book.length[symbols[i].index]; };
    const auto word = [&](size_t i) -> uint64_t {
      return book.code[symbols[i].index] | symbols[i].bits;
    };
    const size_t back = length(2) + length(3), total = length(0) + length(1) + back;
    if (HWY_LIKELY(total <= kMostBitsAtOnce)) {
      const uint64_t front = word(0) << length(1) | word(1);
      AppendBits(writer, front << back | word(2) << length(3) | word(3), total);
      continue;
    }
    for (size_t i = 0; i < 4; ++i) {
      if (!PackOne(symbols[i], book, writer)) return false;
    }
  }
  for (; symbols != end; ++symbols) {
    if (!PackOne(*symbols, book, writer)) return false;
  }
  *state = writer;
  return true;
}

// Each step copies a vector, and then advances only as far as its first FF.
inline uint8_t* Stuff(const uint8_t* in, size_t count, size_t shift, uint8_t* out) {
  constexpr size_t kLanes = hn::MaxLanes(D8());
  const D8 d;
  for (const uint8_t* const end = in + count; in != end;) {
    const auto bytes = hn::Or(hn::ShiftRightSame(hn::LoadU(d, in), static_cast<int>(shift)),
                              hn::ShiftLeftSame(hn::Add(hn::LoadU(d, in - 1), hn::LoadU(d, in - 1)),
                                                static_cast<int>(7 - shift)));
    hn::StoreU(bytes, d, out);
    const size_t most = HWY_MIN(kLanes, static_cast<size_t>(end - in));
    const uint64_t full = BitsOf(d, hn::Eq(bytes, hn::Set(d, 0xFF)));
    const auto last = static_cast<size_t>(std::countr_zero(full | uint64_t{1} << (most - 1)));
    in += last + 1;
    out[last + 1] = 0;
    out += last + 1 + (full >> last & 1);
  }
  return out;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
