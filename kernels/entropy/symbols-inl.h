// From tokens to symbols, a vector at a time.
#if defined(EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_SYMBOLS_INL_H_
#endif

#include <bit>

#include "kernels/entropy/entropy.h"
#include "kernels/simd/neon-inl.h"
#include "kernels/simd/permute-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

struct Magnitudes {
  hn::Vec<DU16> size;  // in bits
  hn::Vec<DU16> ones;  // that many
};

HWY_INLINE Magnitudes Measure(hn::Vec<DU16> magnitude) {
  const DU16 d;
#if HWY_TARGET == HWY_SCALAR
  const int size = static_cast<int>(std::bit_width(magnitude.raw));
  return {hn::Set(d, static_cast<uint16_t>(size)),
          hn::Set(d, static_cast<uint16_t>((1 << size) - 1))};
#elif EXACTDCT_NEON
  const auto size = hn::Set(d, 16) - LeadingZeros(magnitude);
  return {size, hn::Not(hn::Set(d, 0xFFFF) << size)};
#elif HWY_TARGET == HWY_AVX3_DL
  auto ones = hn::Or(magnitude, hn::ShiftRight<1>(magnitude));
  ones = hn::Or(ones, hn::ShiftRight<2>(ones));
  ones = hn::Or(ones, hn::ShiftRight<4>(ones));
  ones = hn::Or(ones, hn::ShiftRight<8>(ones));
  return {hn::PopulationCount(ones), ones};
#else
  // A table gives the size of the leading byte from its two digits.
  alignas(16) static constexpr uint8_t kOfLow[16] = {0, 1, 2, 2, 3, 3, 3, 3,
                                                     4, 4, 4, 4, 4, 4, 4, 4};
  alignas(16) static constexpr uint8_t kOfHigh[16] = {0, 5, 6, 6, 7, 7, 7, 7,
                                                      8, 8, 8, 8, 8, 8, 8, 8};
  alignas(16) static constexpr uint8_t kOnes[16] = {0, 1, 3, 7, 15, 31, 63, 127, 255};
  const auto look_up = [&](const uint8_t* table, hn::Vec<DU16> index) HWY_ATTR {
    return hn::TableLookupBytes(hn::LoadDup128(D8(), table), index);
  };
  const auto high = hn::ShiftRight<8>(magnitude);
  const auto is_byte = hn::VecFromMask(d, hn::Eq(high, hn::Zero(d)));
  const auto lead = hn::OrAnd(high, is_byte, magnitude);
  const auto size = hn::Max(look_up(kOfLow, hn::And(lead, hn::Set(d, 15))),
                            look_up(kOfHigh, hn::ShiftRight<4>(lead)));
  const auto ones = look_up(kOnes, size);
  return {size + hn::AndNot(is_byte, hn::Set(d, 8)),
          hn::Or(ones, hn::AndNot(is_byte, hn::Or(hn::ShiftLeft<8>(ones), hn::Set(d, 255))))};
#endif
}

HWY_INLINE void StoreSymbols(hn::Vec<DU16> index, hn::Vec<DU16> bits, Symbol* out) {
#if HWY_TARGET == HWY_AVX3_DL  // in a third of Highway's shuffles
  const V8 a = hn::BitCast(D8(), index), b = hn::BitCast(D8(), bits);
  const V8 order = Indices<[](size_t i) { return i / 4 * 2 + i % 2 + i / 2 % 2 * 64; }>();
  hn::StoreU(Pick(a, b, order), D8(), reinterpret_cast<uint8_t*>(out));
  hn::StoreU(Pick(a, b, order + hn::Set(D8(), 32)), D8(), reinterpret_cast<uint8_t*>(out + 16));
#else
  hn::StoreInterleaved2(index, bits, DU16(), reinterpret_cast<uint16_t*>(out));
#endif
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
