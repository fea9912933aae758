// libjpeg's downsampling: the mean of the pixels that a sample covers.
#if defined(EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "kernels/colour/colour.h"
#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Ratios of 1 or 2 have a loop for each kind of row, so that none has a branch or much to set up.
inline constexpr Downsampling kRowKinds[] = {{1, 1, 0}, {2, 1, 0}, {1, 2, 0},
                                             {2, 2, 0}, {1, 2, 1}, {2, 2, 1}};
constexpr size_t KindOf(Downsampling how) {
  return how.h_expand - 1U + 2U * (how.v_expand - 1U + how.row);
}

constexpr int ShiftOf(Downsampling how) { return how.h_expand + how.v_expand - 2; }

// What is added to sum x before its shift, if each of its samples lacks `centre`. To avoid a drift,
// the rounding of a sum across alternates from one to the next.
constexpr int16_t RoundingOf(Downsampling how, size_t x, int centre) {
  const int odd = how.h_expand == 2 && x % 2 != 0 ? 1 : 0;
  return static_cast<int16_t>((centre << ShiftOf(how)) + how.v_expand - 1 + odd);
}

// Takes a step of samples from pixel x on, each less kCentre.
template <class T, size_t kKind, int kCentre>
HWY_INLINE void DownsampleStep(const WideStep& step, size_t x, const ChromaRow& to) {
  constexpr Downsampling kHow = kRowKinds[kKind];
  static_assert(KindOf(kHow) == kKind);
  const auto finish = [&](V16 sums, size_t at) HWY_ATTR {
    if (kHow.row != 0) sums = sums + hn::LoadU(D16(), to.sums + at);
    const size_t even = kBatchBlocks == 1 ? at : 0;
    return hn::ShiftRight<ShiftOf(kHow)>(
        sums + Alternate(RoundingOf(kHow, even, kCentre), RoundingOf(kHow, 1, kCentre)));
  };
  constexpr bool kIsUpper = kHow.row + 1 != kHow.v_expand;
  if constexpr (kHow.h_expand == 2 && kIsUpper) {
    hn::StoreU(SumPairs(step[0], step[1]), D16(), to.sums + x / 2);
  } else if constexpr (kHow.h_expand == 2) {
    StoreSamples<T>(finish(SumPairs(step[0], step[1]), x / 2), to.out + x / 2 * sizeof(T));
  } else if constexpr (kIsUpper) {
    hn::StoreU(step[0], D16(), to.sums + x);
    hn::StoreU(step[1], D16(), to.sums + x + kBatchBlocks);
  } else {
    StoreStep<T>(finish(step[0], x), finish(step[1], x + kBatchBlocks), to.out + x * sizeof(T));
  }
}

static_assert(kRowPadding % kStepPixels == 0);

constexpr size_t PaddedWidth(size_t width) { return (width + 15) / 16 * 16; }

template <class T, size_t kKind>
void DownsampleRow(const uint8_t* row, size_t width, ChromaRow out) {
  for (size_t x = 0; x < PaddedWidth(width); x += kStepPixels) {
    DownsampleStep<T, kKind, 0>(LoadStep<T>(row + x * sizeof(T)), x, out);
  }
}

// Any ratio, with halves rounded up, in loops that the compiler vectorises.
//
// A rounded sum s of n samples is under 2^12 n, so it fits 16 bits. With m = ceil(2^20 / n), s m
// fits 32, and m's excess adds under 2^12 n / 2^20 <= 1 / n to the quotient, so its floor is right.
template <class T, size_t kHExpand>
void DownsampleAnyRow(const uint8_t* HWY_RESTRICT row, size_t width, Downsampling how,
                      ChromaRow to) {
  const size_t count = (width + 8 * kHExpand - 1) / (8 * kHExpand) * 8;
  const uint32_t area = uint32_t{kHExpand} * how.v_expand,
                 reciprocal = ((1U << 20) + area - 1) / area;
  auto* const HWY_RESTRICT sums = reinterpret_cast<uint16_t*>(to.sums);
  if (how.row == 0) std::fill_n(sums, count, area / 2);
  for (size_t x = 0; x < count; ++x) {
    for (size_t i = 0; i < kHExpand; ++i) {
      T sample;
      std::memcpy(&sample, row + (x * kHExpand + i) * sizeof(T), sizeof(T));
      sums[x] = static_cast<uint16_t>(sums[x] + sample);
    }
  }
  if (how.row + 1 != how.v_expand) return;
  auto* const HWY_RESTRICT out = reinterpret_cast<T*>(to.out);
  for (size_t x = 0; x < count; ++x) out[x] = static_cast<T>(sums[x] * reciprocal >> 20);
}

template <class T>
void Downsample(const uint8_t* row, size_t width, Downsampling how, const ChromaRow& out) {
  constexpr std::array kByKind = {DownsampleRow<T, 0>, DownsampleRow<T, 1>, DownsampleRow<T, 2>,
                                  DownsampleRow<T, 3>, DownsampleRow<T, 4>, DownsampleRow<T, 5>};
  constexpr std::array kByHExpand = {DownsampleAnyRow<T, 1>, DownsampleAnyRow<T, 2>,
                                     DownsampleAnyRow<T, 3>, DownsampleAnyRow<T, 4>};
  how.h_expand <= 2 && how.v_expand <= 2 ? kByKind[KindOf(how)](row, width, out)
                                         : kByHExpand[how.h_expand - 1U](row, width, how, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
