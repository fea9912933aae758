// RGB to YCbCr, as libjpeg rounds it:
//
//   Y  = ( 19595 R + 38470 G +  7471 B + 2^15) >> 16
//   Cb = (-11059 R - 21709 G + 32768 B + 2^15 - 1) >> 16, plus half the range
//   Cr = ( 32768 R - 27439 G -  5329 B + 2^15 - 1) >> 16, likewise
//
// Y's weights sum to 2^16 and the others' to zero. So with r = R - G and b = B - G, and since a
// weight of 2^15 passes through a shift by 15, these are the same in 16-bit lanes:
//
//   Y  = G + ((19595 r + 7471 b + 2^15) >> 16)
//   Cb = (b - (22118 r >> 16)) >> 1, plus half the range
//   Cr = (r - (10658 b >> 16)) >> 1, likewise
#if defined(EXACTDCT_KERNELS_COLOUR_RGB_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#endif

#include <algorithm>
#include <cstring>

#include "kernels/colour/colour.h"
#include "kernels/colour/downsample-inl.h"
#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <class T>
inline constexpr int kSampleBits = sizeof(T) == 1 ? 8 : 12;

struct Ycc {
  V16 luma, blue, red;  // chroma is centred on zero
};

HWY_INLINE Ycc ToYcc(V16 red, V16 green, V16 blue) {
  const V16 r = red - green, b = blue - green;
  return {green + RoundedSum(r, 19595, b, 7471),
          hn::ShiftRight<1>(b - hn::MulHigh(r, hn::Set(D16(), 22118))),
          hn::ShiftRight<1>(r - hn::MulHigh(b, hn::Set(D16(), 10658)))};
}

// A CPU's own prefetcher may stop at the end of each page.
inline constexpr size_t kPageAhead = 4096;

// Whole steps of pixels, which go to `out` from x = begin on. kAcross is 0 for grey.
template <class T, size_t kAcross>
HWY_NOINLINE bool ConvertSteps(const uint8_t* pixels, size_t begin, size_t end, RgbOrder order,
                               Downsampling::Row row, const YccRow& to) {
  const YccRow out = to;
  const RgbLoader<T> loader(order.samples, order.red, order.green, order.blue);
  const Downsampler<T, std::max<size_t>(kAcross, 1)> downsampler(row, 1 << (kSampleBits<T> - 1));
  const size_t vector_bytes = kBatchBlocks * order.samples * sizeof(T);
  V16 seen = hn::Zero(D16());
  const auto convert = [&](const uint8_t* from) HWY_ATTR {
    const auto rgb = loader.Load(from);
    if constexpr (sizeof(T) == 2) seen = hn::Or(hn::Or(seen, rgb[0]), hn::Or(rgb[1], rgb[2]));
    return ToYcc(rgb[0], rgb[1], rgb[2]);
  };
  for (size_t x = begin; x < end; x += kStepPixels, pixels += 2 * vector_bytes) {
    for (size_t i = 0; i < kStepPixels * 4 * sizeof(T); i += 64) {
      PrefetchToRead(pixels + i, kPageAhead);
    }
    Ycc left = convert(pixels), right = convert(pixels + vector_bytes);
    StoreSamples<T>(left.luma, right.luma, out.luma + x * sizeof(T));
    if constexpr (kAcross != 0) {
      downsampler.Put(left.blue, right.blue, x, out.chroma[0]);
      downsampler.Put(left.red, right.red, x, out.chroma[1]);
    }
  }
  return hn::AllTrue(D16(), hn::Eq(hn::ShiftRight<12>(seen), hn::Zero(D16())));
}

template <class T>
bool ConvertRgb(const uint8_t* pixels, size_t width, RgbOrder order, Downsampling how,
                const YccRow& out) {
  const auto convert = out.chroma[0].out == nullptr ? ConvertSteps<T, 0>
                       : how.across == 2            ? ConvertSteps<T, 2>
                                                    : ConvertSteps<T, 1>;
  const size_t whole = width / kStepPixels * kStepPixels;
  const size_t end = (PaddedWidth(width) + kStepPixels - 1) / kStepPixels * kStepPixels;
  if (whole == end) return convert(pixels, 0, end, order, how.row, out);

  // The rest goes through a copy, which is made first so that its stores are done in time.
  const size_t pixel_bytes = order.samples * sizeof(T);
  const uint8_t* const last = pixels + (width - 1) * pixel_bytes;
  alignas(64) uint8_t copy[std::max<size_t>(kStepPixels, 16) * 4 * sizeof(T)];
  std::memcpy(copy, pixels + whole * pixel_bytes, (width - whole) * pixel_bytes);
  for (size_t x = width; x < end; ++x) {
    uint8_t* to = copy + (x - whole) * pixel_bytes;
    order.samples == 4 ? std::memcpy(to, last, 4 * sizeof(T))
                       : std::memcpy(to, last, 3 * sizeof(T));
  }
  return convert(pixels, 0, whole, order, how.row, out) &&
         convert(copy, whole, end, order, how.row, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
