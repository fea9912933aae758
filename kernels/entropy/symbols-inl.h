// From tokens to symbols, a vector at a time.
#if defined(EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#endif

#include "kernels/entropy/entropy.h"
#include "kernels/simd/bits-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

HWY_INLINE void StoreSymbols(hn::Vec<DU16> index, hn::Vec<DU16> bits, Symbol* out) {
  StorePairs(index, bits, reinterpret_cast<uint16_t*>(out));
}

inline void MakeSymbols(const Tokens& tokens, Symbol* out) {
  const DU16 d;
  const hn::Rebind<uint8_t, DU16> bytes;
  const auto dc_row = hn::Set(d, kDcRow);
  const auto [values, positions, count] = tokens;
  for (size_t i = 0; i < count; i += hn::MaxLanes(d)) {
    const V16 value = hn::LoadU(D16(), values + i);
    const auto magnitude = hn::BitCast(d, hn::Abs(value));
    const auto [size, ones] = Measure(magnitude);
    const auto bits = hn::And(ones, hn::BitCast(d, value + hn::ShiftRight<15>(value)));

    // Within a block the table pairs cancel in the difference.
    const auto position = hn::PromoteTo(d, hn::LoadU(bytes, positions + i));
    const auto previous = hn::PromoteTo(d, hn::LoadU(bytes, positions + i - 1));
    const auto table_pair = hn::AndNot(dc_row, position);
    const auto zeros =
        hn::IfThenZeroElse(hn::Eq(magnitude, hn::Zero(d)), position - previous - hn::Set(d, 1));
    const auto run = hn::IfThenElse(hn::Eq(position, table_pair), dc_row, zeros);
    StoreSymbols(hn::ShiftLeft<4>(table_pair + run) + size, bits, out + i);
  }
}

inline void CountSymbols(const Symbol* symbols, size_t count, SymbolCounts* counts) {
  EXACTDCT_UNROLL
  for (size_t i = 0; i < count; ++i) ++(*counts)[symbols[i].index];
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
