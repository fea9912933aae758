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
HWY_NOINLINE bool ConvertSteps(const PixelLine& line, size_t begin, size_t end, RgbOrder order,
                               Downsampling how, const YccRow& to) {
  const PixelLine pixels = line;
  const YccRow out = to;
  const RgbLoader<T> loader(order.samples, order.red, order.green, order.blue);
  const Downsampler<T, std::max<size_t>(kAcross, 1)> downsampler(how, 1 << (kSampleBits<T> - 1));
  const size_t vector_bytes = kBatchBlocks * order.samples * sizeof(T);
  V16 seen = hn::Zero(D16());
  const auto convert = [&](size_t at) HWY_ATTR {
    const auto rgb = order.samples != 1 ? loader.Load(pixels[0] + at)
                                        : std::array{LoadSamples<T>(pixels[0] + at),
                                                     LoadSamples<T>(pixels[1] + at),
                                                     LoadSamples<T>(pixels[2] + at)};
    if constexpr (sizeof(T) == 2) seen = hn::Or(hn::Or(seen, rgb[0]), hn::Or(rgb[1], rgb[2]));
    return ToYcc(rgb[0], rgb[1], rgb[2]);
  };
  for (size_t x = begin, at = 0; x < end; x += kStepPixels, at += 2 * vector_bytes) {
    for (size_t i = 0; i < kStepPixels * 4 * sizeof(T); i += 64) {
      PrefetchToRead(pixels[0] + at, kPageAhead + i);
    }
    Ycc left = convert(at), right = convert(at + vector_bytes);
    StoreSamples<T>(left.luma, right.luma, out.luma + x * sizeof(T));
    if constexpr (kAcross != 0) {
      downsampler.Put(left.blue, right.blue, x, out.chroma[0]);
      downsampler.Put(left.red, right.red, x, out.chroma[1]);
    }
  }
  return hn::AllTrue(D16(), hn::Eq(hn::ShiftRight<12>(seen), hn::Zero(D16())));
}

template <class T>
bool ConvertRgb(const PixelLine& pixels, size_t width, RgbOrder order, Downsampling how,
                const YccRow& out) {
  const auto convert = out.chroma[0].out == nullptr ? ConvertSteps<T, 0>
                       : how.across == 2            ? ConvertSteps<T, 2>
                                                    : ConvertSteps<T, 1>;
  const size_t whole = width / kStepPixels * kStepPixels;
  const size_t end = (PaddedWidth(width) + kStepPixels - 1) / kStepPixels * kStepPixels;
  if (whole == end) return convert(pixels, 0, end, order, how, out);

  // The rest goes through a copy, which is made first so that its stores are done in time.
  const size_t pixel_bytes = order.samples * sizeof(T);
  alignas(64) uint8_t copies[3][std::max<size_t>(kStepPixels, 16) * 4 * sizeof(T)];
  for (size_t plane = 0; plane < (order.samples == 1 ? 3 : 1); ++plane) {
    const uint8_t* const last = pixels[plane] + (width - 1) * pixel_bytes;
    std::memcpy(copies[plane], pixels[plane] + whole * pixel_bytes, (width - whole) * pixel_bytes);
    for (size_t x = width; x < end; ++x) {
      uint8_t* to = copies[plane] + (x - whole) * pixel_bytes;
      order.samples == 4   ? std::memcpy(to, last, 4 * sizeof(T))
      : order.samples == 3 ? std::memcpy(to, last, 3 * sizeof(T))
                           : std::memcpy(to, last, sizeof(T));
    }
  }
  return convert(pixels, 0, whole, order, how, out) &&
         convert({copies[0], copies[1], copies[2]}, whole, end, order, how, out);
}

// CMY is the complement of RGB.
template <class T>
void Complement(const uint8_t* in, size_t count, uint8_t* out) {
  for (size_t i = 0; i < count; ++i) {
    T sample;
    std::memcpy(&sample, in + i * sizeof(T), sizeof(T));
    sample ^= (1 << kSampleBits<T>)-1;
    std::memcpy(out + i * sizeof(T), &sample, sizeof(T));
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
