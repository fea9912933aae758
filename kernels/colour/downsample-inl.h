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

// These are for ratios of 1 or 2.
constexpr int ShiftOf(size_t across, size_t down) { return static_cast<int>(across + down) - 2; }

// What is added to sum x before its shift, if each of its samples lacks `centre`. To avoid a drift,
// the rounding of a sum across alternates from one to the next.
constexpr int16_t RoundingOf(size_t across, size_t down, size_t x, size_t centre) {
  return static_cast<int16_t>(centre * across * down + down - 1 + (across == 2 ? x % 2 : 0));
}

template <class T, size_t kAcross>
class Downsampler {
 public:
  // `centre` is added to each sample that comes in.
  Downsampler(Downsampling how, size_t centre) : how_(how), centre_(centre) {}

  // Takes two vectors of samples, from pixel x on.
  HWY_INLINE void Put(V16 left, V16 right, size_t x, const ChromaRow& to) const {
    if constexpr (kAcross == 2) {
      PutSums(SumPairs(left, right), x / 2, to);
    } else {
      PutSums(left, x, to);
      PutSums(right, x + kBatchBlocks, to);
    }
  }

 private:
  HWY_INLINE void PutSums(V16 sums, size_t x, const ChromaRow& to) const {
    if (how_.row + 1 != how_.down) return hn::StoreU(sums, D16(), to.sums + x);
    if (how_.row != 0) sums = sums + hn::LoadU(D16(), to.sums + x);
    // With one lane, x may be odd.
    const V16 roundings =
        Alternate(RoundingOf(kAcross, how_.down, kBatchBlocks == 1 ? x : 0, centre_),
                  RoundingOf(kAcross, how_.down, 1, centre_));
    StoreSamples<T>(hn::ShiftRightSame(sums + roundings, ShiftOf(kAcross, how_.down)),
                    to.out + x * sizeof(T));
  }

  Downsampling how_;
  size_t centre_;
};

static_assert(kRowPadding % kStepPixels == 0);

constexpr size_t PaddedWidth(size_t width) { return (width + 15) / 16 * 16; }

template <class T, size_t kAcross>
void DownsampleRow(const uint8_t* row, size_t width, Downsampling how, ChromaRow out) {
  const Downsampler<T, kAcross> downsampler(how, 0);
  for (size_t x = 0; x < PaddedWidth(width); x += kStepPixels) {
    const WideStep step = LoadStep<T>(row + x * sizeof(T));
    downsampler.Put(step[0], step[1], x, out);
  }
}

// Any ratio, with halves rounded up, in loops that the compiler vectorises.
//
// A rounded sum s of n samples is under 2^12 n, so it fits 16 bits. With m = ceil(2^20 / n), s m
// fits 32, and m's excess adds under 2^12 n / 2^20 <= 1 / n to the quotient, so its floor is right.
template <class T, size_t kAcross>
void DownsampleAnyRow(const uint8_t* HWY_RESTRICT row, size_t width, Downsampling how,
                      ChromaRow to) {
  const size_t count = (width + 8 * kAcross - 1) / (8 * kAcross) * 8;
  const uint32_t area = uint32_t{kAcross} * how.down, reciprocal = ((1U << 20) + area - 1) / area;
  auto* const HWY_RESTRICT sums = reinterpret_cast<uint16_t*>(to.sums);
  if (how.row == 0) std::fill_n(sums, count, area / 2);
  for (size_t x = 0; x < count; ++x) {
    for (size_t i = 0; i < kAcross; ++i) {
      T sample;
      std::memcpy(&sample, row + (x * kAcross + i) * sizeof(T), sizeof(T));
      sums[x] = static_cast<uint16_t>(sums[x] + sample);
    }
  }
  if (how.row + 1 != how.down) return;
  auto* const HWY_RESTRICT out = reinterpret_cast<T*>(to.out);
  for (size_t x = 0; x < count; ++x) out[x] = static_cast<T>(sums[x] * reciprocal >> 20);
}

template <class T>
void Downsample(const uint8_t* row, size_t width, Downsampling how, const ChromaRow& out) {
  constexpr std::array kByTwo = {DownsampleRow<T, 1>, DownsampleRow<T, 2>};
  constexpr std::array kByAny = {DownsampleAnyRow<T, 1>, DownsampleAnyRow<T, 2>,
                                 DownsampleAnyRow<T, 3>, DownsampleAnyRow<T, 4>};
  const size_t index = how.across - 1U;
  (how.across <= 2 && how.down <= 2 ? kByTwo[index] : kByAny[index])(row, width, how, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
