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
#include "kernels/simd/bits-inl.h"
#include "kernels/simd/builtins.h"
#include "kernels/simd/masks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// With the seven bits that may wait, this leaves a 64-bit word short of full.
inline constexpr size_t kMaxBitsAtOnce = 56;
static_assert(HuffmanCodes::kNoCode > kMaxBitsAtOnce);

HWY_INLINE void AppendBits(BitWriter& writer, uint64_t word, size_t length) {
  writer.bits = writer.bits << length | word;
  writer.count += length;
  const uint64_t bytes = ToBigEndian(writer.bits << (0 - writer.count) % 64);
  std::memcpy(writer.next, &bytes, sizeof(bytes));
  writer.next += writer.count / 8;
  writer.count %= 8;
}

HWY_INLINE bool PackOne(Symbol symbol, const HuffmanCodes& codes, BitWriter& writer) {
  size_t index = symbol.index;
  if (HWY_UNLIKELY(codes.length[index] == HuffmanCodes::kNoCode)) {
    const size_t zeros = index / kTablePairSize * kTablePairSize + kZrl.index;
    if (symbol.Run() == kDcRow || codes.length[zeros] == HuffmanCodes::kNoCode) return false;
    for (; index % kTablePairSize >= SymbolIndex(0, 16, 0); index -= SymbolIndex(0, 16, 0)) {
      AppendBits(writer, codes.code[zeros], codes.length[zeros]);
    }
    if (codes.length[index] == HuffmanCodes::kNoCode) return false;
  }
  AppendBits(writer, codes.code[index] | symbol.bits, codes.length[index]);
  return true;
}

HWY_INLINE bool PackSingly(const Symbol* symbols, size_t count, const HuffmanCodes& codes,
                           BitWriter& writer) {
  for (const Symbol* const end = symbols + count; symbols != end; ++symbols) {
    if (!PackOne(*symbols, codes, writer)) return false;
  }
  return true;
}

HWY_INLINE bool PackFours(const Symbol* symbols, size_t fours, const HuffmanCodes& codes,
                          BitWriter& writer) {
  for (const Symbol* const end = symbols + 4 * fours; symbols != end; symbols += 4) {
    const auto length = [&](size_t i) -> size_t { return codes.length[symbols[i].index]; };
    const auto word = [&](size_t i) -> uint64_t {
      return codes.code[symbols[i].index] | symbols[i].bits;
    };
    const size_t back = length(2) + length(3), total = length(0) + length(1) + back;
    if (HWY_LIKELY(total <= kMaxBitsAtOnce)) {
      const uint64_t front = word(0) << length(1) | word(1);
      AppendBits(writer, front << back | word(2) << length(3) | word(3), total);
    } else if (!PackSingly(symbols, 4, codes, writer)) {
      return false;
    }
  }
  return true;
}

HWY_INLINE bool PackAll(const Symbol* symbols, size_t count, const HuffmanCodes& codes,
                        BitWriter& writer) {
  return PackFours(symbols, count / 4, codes, writer) &&
         PackSingly(symbols + count / 4 * 4, count % 4, codes, writer);
}

inline bool Pack(const Symbol* symbols, size_t count, const HuffmanCodes& codes, BitWriter* state) {
  BitWriter writer = *state;
  const bool has_codes = PackAll(symbols, count, codes, writer);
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
    // All but one vector in 16 have no FF.
    if (HWY_LIKELY(IsPlainlyEmpty(d, is_full))) {
      in += size;
      out += size;
      return;
    }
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
