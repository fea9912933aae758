// What video needs before the transform: planes taken apart, and limited range made full.
#if defined(EXACTDCT_KERNELS_COLOUR_VIDEO_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_VIDEO_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_VIDEO_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_VIDEO_INL_H_
#endif

#include <algorithm>
#include <cstring>

#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <class T, size_t kStep>
HWY_INLINE void ExtractEvery(const uint8_t* in, size_t count, uint8_t* out) {
  const hn::ScalableTag<T> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  if (count <= kLanes) {
    for (size_t i = 0; i < count; ++i) {
      std::memcpy(out + i * sizeof(T), in + i * kStep * sizeof(T), sizeof(T));
    }
    return;
  }
  T* const samples = reinterpret_cast<T*>(out);
  const size_t last = count - kLanes;
  for (size_t i = 0; i < last; i += kLanes) {
    hn::StoreU(LoadEvery<kStep, false>(d, in + i * kStep * sizeof(T)), d, samples + i);
  }
  // The last load starts early, so as to end with the last sample.
  const uint8_t* const early = in + ((last - 1) * kStep + 1) * sizeof(T);
  hn::StoreU(LoadEvery<kStep, true>(d, early), d, samples + last);
}

template <class T>
void Extract(const uint8_t* in, size_t count, size_t step, uint8_t* out) {
  if (step == 1) std::memcpy(out, in, count * sizeof(T));
  if (step == 2) ExtractEvery<T, 2>(in, count, out);
  if (step == 3) ExtractEvery<T, 3>(in, count, out);
  if (step == 4) ExtractEvery<T, 4>(in, count, out);
}

// Luma is round((Y - 16) * 255 / 219), and chroma is 128 + round((C - 128) * 255 / 224) with halves
// down. With halves up, as a fixed-point product has them, these are
//
//   Y + round((Y - 16) * 36 / 219) - 16    and    C + round((C - 63) * 31 / 224) - 9.
//
// Each fraction is rounded up to 15 bits, which adds under 1/250 to a product in range. Luma's
// products are never within 1/146 of a half. Chroma's are at a half only where they are positive,
// and else 1/224 from it, while its fraction's excess is under 1/1000.
inline void ExpandBytes(const uint8_t* in, size_t count, bool is_chroma, uint8_t* out) {
  const V16 pivot = hn::Set(D16(), is_chroma ? 63 : 16), drop = hn::Set(D16(), is_chroma ? 9 : 16);
  const V16 fraction = hn::Set(D16(), is_chroma ? (31 << 15) / 224 + 1 : (36 << 15) / 219 + 1);
  const auto expand = [&](const uint8_t* from, uint8_t* to) HWY_ATTR {
    WideStep step = LoadStep<uint8_t>(from);
    for (V16& v : step) v = v - drop + hn::MulFixedPoint15(v - pivot, fraction);
    StoreStep<uint8_t>(step[0], step[1], to);
  };
  size_t i = 0;
  for (; i + kStepPixels <= count; i += kStepPixels) expand(in + i, out + i);
  if (i == count) return;
  uint8_t rest[kStepPixels] = {};
  std::memcpy(rest, in + i, count - i);
  expand(rest, rest);
  std::memcpy(out + i, rest, count - i);
}

// The same with every level times 16, to a top of 4095. The compiler vectorises the division.
template <int kSpan, int kRounding>
HWY_INLINE void ExpandWordsOver(const uint8_t* in, size_t count, uint8_t* out) {
  for (size_t i = 0; i < count; ++i) {
    uint16_t sample;
    std::memcpy(&sample, in + 2 * i, 2);
    const auto n = static_cast<uint32_t>(std::clamp(sample - 256, 0, kSpan));
    sample = static_cast<uint16_t>((4095 * n + kRounding) / kSpan);
    std::memcpy(out + 2 * i, &sample, 2);
  }
}

inline void ExpandWords(const uint8_t* in, size_t count, bool is_chroma, uint8_t* out) {
  is_chroma ? ExpandWordsOver<16 * 224, 16 * 224 - 1>(in, count, out)
            : ExpandWordsOver<16 * 219, 8 * 219>(in, count, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
