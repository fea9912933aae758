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
  size_t i = 0;
  // A whole vector's load would pass the last sample, which so is always left to the second loop.
  for (; kLanes > 1 && i + kLanes < count; i += kLanes) {
    hn::StoreU(LoadEvery<kStep>(d, in + i * kStep * sizeof(T)), d, reinterpret_cast<T*>(out) + i);
  }
  for (; i < count; ++i) std::memcpy(out + i * sizeof(T), in + i * kStep * sizeof(T), sizeof(T));
}

template <class T>
void Extract(const uint8_t* in, size_t count, size_t step, uint8_t* out) {
  if (step == 1) std::memcpy(out, in, count * sizeof(T));
  if (step == 2) ExtractEvery<T, 2>(in, count, out);
  if (step == 3) ExtractEvery<T, 3>(in, count, out);
  if (step == 4) ExtractEvery<T, 4>(in, count, out);
}

// Luma is round((Y - 16) * 255 / 219), and chroma is 128 + round((C - 128) * 255 / 224) with halves
// down. Both are (255 n + rounding) / span for n = sample - 16. To stay in 16-bit lanes, we divide
// by adding 1 and multiplying by a reciprocal that is rounded down, which is exact for every n.
inline void ExpandBytes(const uint8_t* in, size_t count, bool is_chroma, uint8_t* out) {
  const DU16 d;
  const uint16_t span = is_chroma ? 224 : 219;
  const auto rounding = hn::Set(d, is_chroma ? 223 + 1 : 109 + 1);
  const auto reciprocal = hn::Set(d, static_cast<uint16_t>((1 << 23) / span));
  const auto expand = [&](const uint8_t* from, uint8_t* to) HWY_ATTR {
    const auto sample = hn::BitCast(d, LoadSamples<uint8_t>(from));
    const auto n = hn::Min(hn::SaturatedSub(sample, hn::Set(d, 16)), hn::Set(d, span));
    const auto quotient = hn::MulHigh(hn::ShiftLeft<8>(n) - n + rounding, reciprocal);
    StoreSamples<uint8_t>(hn::BitCast(D16(), hn::ShiftRight<7>(quotient)), to);
  };
  size_t i = 0;
  for (; i + kBatchBlocks <= count; i += kBatchBlocks) expand(in + i, out + i);
  if (i == count) return;
  uint8_t rest[kBatchBlocks] = {};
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
