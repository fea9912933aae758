// Rows of RGB to rows of YCbCr planes, a step at a time.
#if defined(EXACTDCT_KERNELS_COLOUR_RGB_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_RGB_INL_H_
#endif

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "kernels/colour/colour.h"
#include "kernels/colour/ycc-inl.h"
#include "kernels/colour/ycc_wasm-inl.h"
#include "kernels/colour/ycc_x86-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// A CPU's own prefetcher may stop at the end of each page.
inline constexpr size_t kPageAhead = 4096;

constexpr size_t PlanesOf(size_t samples) { return samples == 1 ? 3 : 1; }

// The row's first `count` pixels, in whole steps, go to the output from pixel `first` on.
template <class T, size_t kSamples, size_t kGreen, size_t kKind>
HWY_NOINLINE bool ConvertSteps(const PixelRow& row, size_t count, bool blue_first, const YccRow& to,
                               size_t first) {
  constexpr size_t kPixelBytes = kSamples * sizeof(T);
  const size_t red_side = blue_first ? 1 : 0;
  // Copies, which the loop's stores cannot change.
  const PixelRow pixels = row;
  const YccRow out = {to.luma, {to.chroma[1 - red_side], to.chroma[red_side]}};
  StepConverter<T, kSamples, kGreen, kKind> step(kSideWeights[red_side]);
  for (size_t at = 0; at < count; at += kStepPixels) {
    for (size_t plane = 0; plane < PlanesOf(kSamples); ++plane) {
      for (size_t i = 0; i < kStepPixels * kPixelBytes; i += 64) {
        PrefetchToRead(pixels[plane] + at * kPixelBytes, kPageAhead + i);
      }
    }
    step.Convert(pixels, at, first + at, out);
  }
  return step.AllWereInRange();
}

using StepsConverter = bool (*)(const PixelRow&, size_t, bool, const YccRow&, size_t);

// What is left after the whole steps goes through a copy, with its last pixel repeated. That is
// made first, so that its stores are done in time.
template <class T, size_t kSamples>
HWY_NOINLINE bool ConvertWithRest(const PixelRow& pixels, size_t width, bool blue_first,
                                  const YccRow& out, StepsConverter convert) {
  constexpr size_t kPixelBytes = kSamples * sizeof(T), kPlanes = PlanesOf(kSamples);
  const size_t whole = width / kStepPixels * kStepPixels, rest = width - whole;
  alignas(64) uint8_t copies[kPlanes][(kStepPixels + 16) * kPixelBytes];
  PixelRow copy = {};
  for (size_t plane = 0; plane < kPlanes; ++plane) {
    copy[plane] = copies[plane];
    std::memset(copies[plane], 0, kStepPixels * kPixelBytes);
    std::memcpy(copies[plane], pixels[plane] + whole * kPixelBytes, rest * kPixelBytes);
    uint8_t last[kPixelBytes];
    std::memcpy(last, pixels[plane] + (width - 1) * kPixelBytes, kPixelBytes);
    for (size_t x = 0; x < 16; ++x) {
      std::memcpy(copies[plane] + (rest + x) * kPixelBytes, last, kPixelBytes);
    }
  }
  return convert(pixels, whole, blue_first, out, 0) &&
         convert(copy, PaddedWidth(width) - whole, blue_first, out, whole);
}

template <class T, size_t kSamples, size_t kGreen, size_t kKind>
bool ConvertRgb(const PixelRow& pixels, size_t width, bool blue_first, const YccRow& out) {
  constexpr StepsConverter kConvert = ConvertSteps<T, kSamples, kGreen, kKind>;
  return width % std::max<size_t>(kStepPixels, 16) == 0
             ? kConvert(pixels, width, blue_first, out, 0)
             : ConvertWithRest<T, kSamples>(pixels, width, blue_first, out, kConvert);
}

template <class T, size_t kSamples, size_t kGreen, size_t... kKinds>
constexpr std::array<RgbConverter, sizeof...(kKinds)> ConvertersOf(std::index_sequence<kKinds...>) {
  return {ConvertRgb<T, kSamples, kGreen, kKinds>...};
}

template <class T, size_t kSamples, size_t kGreen>
inline constexpr auto kRgbConverters =
    ConvertersOf<T, kSamples, kGreen>(std::make_index_sequence<kNoChroma + 1>());

template <class T>
RgbConverter ChooseRgbConverter(RgbOrder order, Downsampling how) {
  const size_t kind = how.h_expand == 0 ? kNoChroma : KindOf(how);
  if (order.samples == 1) return kRgbConverters<T, 1, 0>[kind];
  if (order.samples == 3) return kRgbConverters<T, 3, 1>[kind];
  return order.green == 1 ? kRgbConverters<T, 4, 1>[kind] : kRgbConverters<T, 4, 2>[kind];
}

// CMY is the complement of RGB.
template <class T>
void Complement(const uint8_t* in, size_t count, uint8_t* out) {
  for (size_t i = 0; i < count; ++i) {
    T sample;
    std::memcpy(&sample, in + i * sizeof(T), sizeof(T));
    sample ^= kTopSample<T>;
    std::memcpy(out + i * sizeof(T), &sample, sizeof(T));
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
