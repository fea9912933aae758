// What the entropy coder needs of a vector, and each instruction set gives in its own way.
#if defined(EXACTDCT_KERNELS_SIMD_BITS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_BITS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_BITS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_BITS_INL_H_
#endif

#include <bit>

#include "kernels/simd/masks-inl.h"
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

// Each lane of `first`, followed by the same lane of `second`.
HWY_INLINE void StorePairs(hn::Vec<DU16> first, hn::Vec<DU16> second, uint16_t* out) {
#if HWY_TARGET == HWY_AVX3_DL  // in a third of Highway's shuffles
  const V8 a = hn::BitCast(D8(), first), b = hn::BitCast(D8(), second);
  const V8 order = Indices<[](size_t i) { return i / 4 * 2 + i % 2 + i / 2 % 2 * 64; }>();
  hn::StoreU(Pick(a, b, order), D8(), reinterpret_cast<uint8_t*>(out));
  hn::StoreU(Pick(a, b, order + hn::Set(D8(), 32)), D8(), reinterpret_cast<uint8_t*>(out + 32));
#else
  hn::StoreInterleaved2(first, second, DU16(), out);
#endif
}

// True only if no lane of the mask is set. It looks only where BitsOf costs more than a branch,
// and is otherwise always false.
template <class D>
HWY_INLINE bool IsPlainlyEmpty([[maybe_unused]] D d, [[maybe_unused]] hn::Mask<D> mask) {
#if EXACTDCT_NEON
  return IsZero(hn::BitCast(D16(), hn::VecFromMask(d, mask)));
#else
  return false;
#endif
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
