// A caller's own blocks, from natural order to zigzag order.
#if defined(EXACTDCT_KERNELS_ENTROPY_REORDER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_REORDER_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_REORDER_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_REORDER_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/entropy/entropy.h"
#include "kernels/pipeline/zigzag.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Each row's shuffle puts its values where the zigzag wants them, and zeros elsewhere.
alignas(64) inline constexpr auto kRowShuffles = [] {
  std::array<std::array<uint8_t, 128>, 8> shuffles{};
  for (size_t i = 0; i < 8 * 128; ++i) shuffles[i / 128][i % 128] = ZigzagByte(i / 128, i % 128);
  return shuffles;
}();

HWY_INLINE V16 ZigzagVector(const uint8_t* block, size_t index) {
#if HWY_TARGET == HWY_SCALAR
  int16_t value = 0;
  std::memcpy(&value, block + 2 * kZigzag[index], sizeof(value));
  return hn::Set(D16(), value);
#else
  const D8 d;
  auto bytes = hn::Zero(d);
  EXACTDCT_UNROLL
  for (size_t row = 0; row < 8; ++row) {
    if ((kZigzagRows<hn::MaxLanes(D16())>[index] >> row & 1) == 0) continue;
    const auto shuffle = hn::Load(d, kRowShuffles[row].data() + index * hn::MaxLanes(d));
    bytes = hn::Or(bytes, hn::TableLookupBytesOr0(hn::LoadDup128(d, block + 16 * row), shuffle));
  }
  return hn::BitCast(D16(), bytes);
#endif
}

inline bool Reorder(const uint8_t* natural, size_t count, int limit, const uint32_t* places,
                    int16_t* out) {
  const D16 d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  const V16 dc_lane = hn::IfThenElseZero(hn::FirstN(d, 1), hn::Set(d, 1));
  V16 least = hn::Zero(d), most = least;
  for (size_t block = 0; block < count; ++block) {
    const size_t place = places[block] / sizeof(int16_t);
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 64 / kLanes; ++i) {
      const V16 values = ZigzagVector(natural + 128 * block, i);
      hn::Store(values, d, out + place + i * kLanes);
      least = hn::Min(least, i == 0 ? hn::SaturatedAdd(values, dc_lane) : values);
      most = hn::Max(most, values);
    }
  }
  const V16 bound = hn::Set(d, static_cast<int16_t>(limit));
  return hn::AllTrue(d, hn::And(hn::Gt(least, hn::Neg(bound)), hn::Lt(most, bound)));
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
