// RGB to YCbCr, as libjpeg rounds it:
//
//   Y  = ( 19595 R + 38470 G +  7471 B + 2^15) >> 16
//   Cb = (-11059 R - 21709 G + 32768 B + 2^15 - 1) >> 16, plus half the range
//   Cr = ( 32768 R - 27439 G -  5329 B + 2^15 - 1) >> 16, likewise
//
// Y's weights sum to 2^16 and the others' to zero. So, apart from G in Y, each is one multiply-add
// of the pair (G - R, G - B) by weights that fit 16 bits. At 12 bits a sum is under 2^29.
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

// kAcross is 0 for grey.
template <class T, size_t kAcross>
HWY_NOINLINE bool ConvertRow(const uint8_t* pixels, size_t width, RgbOrder order,
                             Downsampling::Row row, const YccRow out) {
  constexpr int32_t kChromaBias = (1 << (kSampleBits<T> + 15)) + (1 << 15) - 1;
  const RgbLoader<T> loader(order.samples, order.red, order.green, order.blue);
  const Downsampler<T, std::max<size_t>(kAcross, 1)> downsampler(row);
  const size_t pixel_bytes = order.samples * sizeof(T);
  V32 seen = hn::Zero(D32());

  const auto convert = [&](const uint8_t* from, size_t x) HWY_ATTR {
    V32 y[2 * kHalves], cb[2 * kHalves], cr[2 * kHalves];
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 2 * kHalves; ++i) {
      const auto [greens, red_blue] = loader.Load(from + i * kHalfBlocks * pixel_bytes);
      if constexpr (sizeof(T) == 2) seen = hn::Or(seen, hn::Or(greens, red_blue));
      const V32 differences = SubtractWords(greens, red_blue);
      y[i] = AddWords(Weigh(differences, -19595, -7471, 1 << 15), greens);
      cb[i] = Weigh(differences, 11059, -32768, kChromaBias);
      cr[i] = Weigh(differences, -32768, 5329, kChromaBias);
    }
    StoreSamples<T>(HighWords(y), HighWords(y + kHalves), out.luma + x * sizeof(T));
    if constexpr (kAcross != 0) {
      downsampler.Put(HighWords(cb), HighWords(cb + kHalves), x, out.chroma[0]);
      downsampler.Put(HighWords(cr), HighWords(cr + kHalves), x, out.chroma[1]);
    }
  };

  // A load reaches up to a vector past its pixels, so the row's end goes through a copy.
  alignas(64) uint8_t copy[(2 * kStepPixels + 16) * 4 * sizeof(T) + sizeof(V32)];
  const size_t spare = order.samples == 4 ? 0 : RgbLoader<T>::kOverreadPixels;
  const size_t direct = (width - std::min(width, spare)) / kStepPixels * kStepPixels;
  const size_t end = (PaddedWidth(width) + kStepPixels - 1) / kStepPixels * kStepPixels;
  std::memcpy(copy, pixels + direct * pixel_bytes, (width - direct) * pixel_bytes);
  for (size_t x = width; x < end; ++x) {
    const uint8_t* last = pixels + (width - 1) * pixel_bytes;
    uint8_t* to = copy + (x - direct) * pixel_bytes;
    order.samples == 4 ? std::memcpy(to, last, 4 * sizeof(T))
                       : std::memcpy(to, last, 3 * sizeof(T));
  }
  for (size_t x = 0; x < end; x += kStepPixels) {
    convert(x < direct ? pixels + x * pixel_bytes : copy + (x - direct) * pixel_bytes, x);
  }
  const V32 beyond = hn::And(seen, hn::Set(D32(), static_cast<int32_t>(0xF000F000)));
  return hn::AllTrue(D32(), hn::Eq(beyond, hn::Zero(D32())));
}

template <class T>
bool ConvertRgb(const uint8_t* pixels, size_t width, RgbOrder order, Downsampling how,
                const YccRow& out) {
  if (out.chroma[0].out == nullptr) return ConvertRow<T, 0>(pixels, width, order, how.row, out);
  return how.across == 2 ? ConvertRow<T, 2>(pixels, width, order, how.row, out)
                         : ConvertRow<T, 1>(pixels, width, order, how.row, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
