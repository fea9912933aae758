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
#include "kernels/entropy/quads-inl.h"
#include "kernels/simd/builtins.h"
#include "kernels/simd/compact-inl.h"
#include "kernels/simd/masks-inl.h"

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
    const size_t zeros = index / kChapterSize * kChapterSize + kSixteenZeros.index;
    if (symbol.Run() == kDcRow || book.length[zeros] == CodeBook::kNoCode) return false;
    for (; index % kChapterSize >= SymbolIndex(0, 16, 0); index -= SymbolIndex(0, 16, 0)) {
      AppendBits(writer, book.code[zeros], book.length[zeros]);
    }
    if (book.length[index] == CodeBook::kNoCode) return false;
  }
  AppendBits(writer, book.code[index] | symbol.bits, book.length[index]);
  return true;
}

HWY_INLINE bool PackSingly(const Symbol* symbols, size_t count, const CodeBook& book,
                           BitWriter& writer) {
  for (const Symbol* const end = symbols + count; symbols != end; ++symbols) {
    if (!PackOne(*symbols, book, writer)) return false;
  }
  return true;
}

HWY_INLINE bool PackFours(const Symbol* symbols, size_t fours, const CodeBook& book,
                          BitWriter& writer) {
  for (const Symbol* const end = symbols + 4 * fours; symbols != end; symbols += 4) {
    const auto length = [&](size_t i) -> size_t { return book.length[symbols[i].index]; };
    const auto word = [&](size_t i) -> uint64_t {
      return book.code[symbols[i].index] | symbols[i].bits;
    };
    const size_t back = length(2) + length(3), total = length(0) + length(1) + back;
    if (HWY_LIKELY(total <= kMostBitsAtOnce)) {
      const uint64_t front = word(0) << length(1) | word(1);
      AppendBits(writer, front << back | word(2) << length(3) | word(3), total);
    } else if (!PackSingly(symbols, 4, book, writer)) {
      return false;
    }
  }
  return true;
}

inline bool Pack(const Symbol* symbols, size_t count, const CodeBook& book, BitWriter* state) {
  BitWriter writer = *state;
#if HWY_TARGET == HWY_AVX3_DL
  for (Quads quads; book.chapters <= Quads::kMostChapters && count >= 32;) {
    const size_t ready = HWY_MIN(count / 4, Quads::kCount);
    MakeQuads(symbols, ready, book, &quads);
    for (size_t i = 0; i < ready; ++i) {
      const size_t length = static_cast<uint32_t>(quads.length[i]);
      if (HWY_LIKELY(length <= kMostBitsAtOnce)) {
        AppendBits(writer, quads.word[i], length);
      } else if (!PackSingly(symbols + 4 * i, 4, book, writer)) {
        return false;
      }
    }
    symbols += 4 * ready;
    count -= 4 * ready;
  }
#endif
  const bool has_codes = PackFours(symbols, count / 4, book, writer) &&
                         PackSingly(symbols + count / 4 * 4, count % 4, book, writer);
  *state = writer;
  return has_codes;
}

// Each step copies a vector, and then once more from just after its first FF, if it has one. So
// only a second FF costs a branch, and no step waits to learn where its input is.
inline uint8_t* Stuff(const uint8_t* in, size_t count, size_t shift, uint8_t* out) {
  constexpr size_t kLanes = HWY_MIN(hn::MaxLanes(D8()), kSlack / 2);
  const hn::CappedTag<uint8_t, kLanes> d;
  const auto load = [&](const uint8_t* from) HWY_ATTR {
    const auto before = hn::LoadU(d, from - 1);
    return hn::Or(hn::ShiftRightSame(hn::LoadU(d, from), static_cast<int>(shift)),
                  hn::ShiftLeftSame(hn::Add(before, before), static_cast<int>(7 - shift)));
  };
  const auto step = [&](size_t size) HWY_ATTR {
    const auto bytes = load(in);
    hn::StoreU(bytes, d, out);
    const auto is_full = hn::Eq(bytes, hn::Set(d, 0xFF));
#if EXACTDCT_NEON
    // Here the bits of a mask cost more than the branch, which one vector in 16 takes.
    if (HWY_LIKELY(IsZero(hn::BitCast(D16(), hn::VecFromMask(d, is_full))))) {
      in += size;
      out += size;
      return;
    }
#endif
    const uint64_t last = uint64_t{1} << (size - 1);
    uint64_t full = BitsOf(d, is_full) & (2 * last - 1);
    do {
      const auto after = static_cast<size_t>(std::countr_zero(full | last)) + 1;
      out[after] = 0;
      out += full != 0 ? 1 : 0;
      hn::StoreU(load(in + after), d, out + after);
      full &= full - 1;
    } while (HWY_UNLIKELY(full != 0));
    in += size;
    out += size;
  };
  for (; count >= kLanes; count -= kLanes) step(kLanes);
  if (count != 0) step(count);
  return out;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
