// The loads, stores and arithmetic of the colour stages, in which each sample has a 16-bit lane.
#if defined(EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#endif

#include <array>
#include <cstring>
#include <type_traits>

#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// T is uint8_t or uint16_t.
template <class T>
inline constexpr int kSampleBits = sizeof(T) == 1 ? 8 : 12;
template <class T>
inline constexpr T kTopSample = sizeof(T) == 1 ? 255 : 4095;

// Most loops take a step of two vectors, which as bytes is one.
inline constexpr size_t kStepPixels = 2 * kBatchBlocks;
using WideStep = std::array<V16, 2>;

template <class T>
HWY_INLINE V16 LoadSamples(const uint8_t* from) {
  if constexpr (sizeof(T) == 2) {
    return LoadAnywhere(D16(), from);
  } else {
    return hn::PromoteTo(D16(), hn::LoadU(hn::Rebind<uint8_t, D16>(), from));
  }
}

template <class T>
HWY_INLINE WideStep LoadStep(const uint8_t* from) {
  return {LoadSamples<T>(from), LoadSamples<T>(from + kBatchBlocks * sizeof(T))};
}

// From sample x of a row that has `count`. Lanes past its end are zero.
template <class T>
HWY_INLINE WideStep LoadStepBefore(const uint8_t* row, size_t x, size_t count) {
  if (HWY_LIKELY(x + kStepPixels <= count)) return LoadStep<T>(row + x * sizeof(T));
  uint8_t rest[kStepPixels * sizeof(T)] = {};
  std::memcpy(rest, row + x * sizeof(T), (count - x) * sizeof(T));
  return LoadStep<T>(rest);
}

// Bytes saturate.
template <class T>
HWY_INLINE void StoreSamples(V16 v, uint8_t* to) {
  if constexpr (sizeof(T) == 2) {
    hn::StoreU(v, D16(), reinterpret_cast<int16_t*>(to));
  } else {
    const hn::Rebind<uint8_t, D16> bytes;
    hn::StoreU(hn::DemoteTo(bytes, v), bytes, to);
  }
}

template <class T>
HWY_INLINE void StoreStep(V16 left, V16 right, uint8_t* to) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (sizeof(T) == 1) return hn::StoreU(NarrowBoth(D8(), left, right), D8(), to);
#endif
  StoreSamples<T>(left, to);
  StoreSamples<T>(right, to + kBatchBlocks * sizeof(T));
}

// Reads kSamples vectors, and deals their lanes out in turn.
template <size_t kSamples, class D>
HWY_INLINE std::array<hn::Vec<D>, kSamples> LoadChannels(D d, const uint8_t* from) {
  using T = hn::TFromD<D>;
  alignas(64) T aligned[kSamples * hn::MaxLanes(d)];  // Highway needs that of a lane
  if constexpr (sizeof(T) != 1) std::memcpy(aligned, from, sizeof(aligned));
  const T* const lanes = sizeof(T) == 1 ? reinterpret_cast<const T*>(from) : aligned;
  hn::Vec<D> first, second, third;
  if constexpr (kSamples == 3) {
    hn::LoadInterleaved3(d, lanes, first, second, third);
    return {first, second, third};
  } else {
    hn::Vec<D> fourth;
    hn::LoadInterleaved4(d, lanes, first, second, third, fourth);
    return {first, second, third, fourth};
  }
}

// Reads kStep vectors, and of each kStep lanes keeps the first or the last.
template <size_t kStep, bool kKeepsLast, class D>
HWY_INLINE hn::Vec<D> LoadEvery(D d, const uint8_t* from) {
#if HWY_TARGET == HWY_SCALAR
  return LoadAnywhere(d, from + (kKeepsLast ? kStep - 1 : 0) * sizeof(hn::TFromD<D>));
#else
  if constexpr (kStep == 1) {
    return LoadAnywhere(d, from);
  } else if constexpr (kStep == 3) {
    return LoadChannels<3>(d, from)[kKeepsLast ? 2 : 0];
  } else {
    const auto low = LoadEvery<kStep / 2, kKeepsLast>(d, from);
    const auto high = LoadEvery<kStep / 2, kKeepsLast>(d, from + kStep / 2 * sizeof(V16));
    return kKeepsLast ? hn::ConcatOdd(d, high, low) : hn::ConcatEven(d, high, low);
  }
#endif
}

// A step of one channel stays in bytes where a vector has them, for these two to widen and narrow.
template <class T>
using Step = std::conditional_t<sizeof(T) == 1 && kBatchBlocks != 1, hn::Vec<D8>, WideStep>;

HWY_INLINE WideStep Differences(const WideStep& a, const WideStep& b) {
  return {a[0] - b[0], a[1] - b[1]};
}

// The sums must be in range.
template <class T>
HWY_INLINE void StoreSums(const WideStep& a, const WideStep& b, uint8_t* to) {
  StoreStep<T>(a[0] + b[0], a[1] + b[1], to);
}

#if HWY_TARGET == HWY_SCALAR

// (a * a_weight + b * b_weight + 2^15) >> 16.
HWY_INLINE V16 RoundedSum(V16 a, int16_t a_weight, V16 b, int16_t b_weight) {
  return V16{static_cast<int16_t>((int64_t{a.raw} * a_weight + b.raw * b_weight + 0x8000) >> 16)};
}

// l0 + l1, l2 + l3, ... and then the same of `right`.
HWY_INLINE V16 SumPairs(V16 left, V16 right) { return left + right; }

HWY_INLINE V16 Alternate(int16_t even, int16_t) { return V16{even}; }

#else

HWY_INLINE V16 Alternate(int16_t even, int16_t odd) {
  return hn::BitCast(D16(), hn::Set(D32(), (even & 0xFFFF) | odd << 16));
}

template <class T>
HWY_INLINE void StoreSums(hn::Vec<D8> a, const WideStep& b, uint8_t* to) {
  const auto low_bytes = hn::ConcatEven(D8(), hn::BitCast(D8(), b[1]), hn::BitCast(D8(), b[0]));
  hn::StoreU(a + low_bytes, D8(), to);
}

#if EXACTDCT_NEON

HWY_INLINE WideStep Differences(hn::Vec<D8> a, hn::Vec<D8> b) {
  return {V16(vreinterpretq_s16_u16(vsubl_u8(vget_low_u8(a.raw), vget_low_u8(b.raw)))),
          V16(vreinterpretq_s16_u16(vsubl_high_u8(a.raw, b.raw)))};
}

HWY_INLINE V16 RoundedSum(V16 a, int16_t a_weight, V16 b, int16_t b_weight) {
  const int32x4_t low =
      vmlal_n_s16(vmull_n_s16(vget_low_s16(a.raw), a_weight), vget_low_s16(b.raw), b_weight);
  const int32x4_t high = vmlal_high_n_s16(vmull_high_n_s16(a.raw, a_weight), b.raw, b_weight);
  return V16(vrshrn_high_n_s32(vrshrn_n_s32(low, 16), high, 16));
}

HWY_INLINE V16 SumPairs(V16 left, V16 right) { return V16(vpaddq_s16(left.raw, right.raw)); }

#else

HWY_INLINE WideStep Differences(hn::Vec<D8> a, hn::Vec<D8> b) {
  const auto widen = [](hn::Vec<D8> v) HWY_ATTR -> WideStep {
    const hn::Half<D8> half;
    return {hn::PromoteTo(D16(), hn::LowerHalf(half, v)),
            hn::PromoteTo(D16(), hn::UpperHalf(half, v))};
  };
  return Differences(widen(a), widen(b));
}

// In each lane, its low word times `low`, plus its high word times `high`.
HWY_INLINE V32 Weigh(V32 words, int16_t low, int16_t high) {
  V32 rest = hn::Zero(D32());
  const V32 sum = hn::ReorderWidenMulAccumulate(D32(), hn::BitCast(D16(), words),
                                                Alternate(low, high), hn::Zero(D32()), rest);
  return hn::RearrangeToOddPlusEven(sum, rest);
}

HWY_INLINE V16 RoundedSum(V16 a, int16_t a_weight, V16 b, int16_t b_weight) {
  auto sums = Interleave<int16_t>(hn::BitCast(D32(), a), hn::BitCast(D32(), b));
  for (V32& sum : sums) {
    sum = hn::ShiftRight<16>(Weigh(sum, a_weight, b_weight) + hn::Set(D32(), 0x8000));
  }
#if HWY_ARCH_X86
  return hn::ReorderDemote2To(D16(), sums[0], sums[1]);  // by groups, which undoes the interleaving
#else
  return NarrowBoth(D16(), sums[0], sums[1]);
#endif
}

HWY_INLINE V16 SumPairs(V16 left, V16 right) {
  return NarrowBoth(D16(), Weigh(hn::BitCast(D32(), left), 1, 1),
                    Weigh(hn::BitCast(D32(), right), 1, 1));
}

#endif  // EXACTDCT_NEON
#endif  // HWY_TARGET == HWY_SCALAR

// (a - (b * weight >> 15)) >> 1, for a weight under 2^14.
HWY_INLINE V16 HalfOfRest(V16 a, V16 b, V16 weight) {
#if EXACTDCT_NEON
  return V16(vhsubq_s16(a.raw, vqdmulhq_s16(b.raw, weight.raw)));
#else
  return hn::ShiftRight<1>(a - hn::MulHigh(b, weight + weight));
#endif
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
