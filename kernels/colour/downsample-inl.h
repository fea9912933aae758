// libjpeg's downsampling of chroma by two, across, down or both.
#if defined(EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_DOWNSAMPLE_INL_H_
#endif

#include "kernels/colour/colour.h"
#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// To avoid a drift, the rounding of a sum across alternates from one sample to the next.
inline constexpr int16_t kRoundings[2][2][2] = {{{0, 0}, {1, 1}},   // one across: one or two down
                                                {{0, 1}, {1, 2}}};  // two across

template <class T, size_t kAcross>
class Downsampler {
 public:
  // `centre` is added to each sample that comes in.
  Downsampler(Downsampling::Row row, int centre)
      : shift_(int{kAcross} - (row == Downsampling::kOnly ? 1 : 0)), row_(row) {
    const int16_t* rounding = kRoundings[kAcross - 1][row == Downsampling::kOnly ? 0 : 1];
    for (size_t i = 0; i < 2; ++i)
      rounding_[i] = static_cast<int16_t>(rounding[i] + (centre << shift_));
    roundings_ = Alternate(rounding_[0], rounding_[1]);
  }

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
    if (row_ == Downsampling::kUpper) return hn::StoreU(sums, D16(), to.sums + x);
    if (row_ == Downsampling::kLower) sums = sums + hn::LoadU(D16(), to.sums + x);
    const V16 rounding = kBatchBlocks == 1 ? hn::Set(D16(), rounding_[x % 2]) : roundings_;
    StoreSamples<T>(hn::ShiftRightSame(sums + rounding, shift_), to.out + x * sizeof(T));
  }

  int16_t rounding_[2];
  V16 roundings_;
  int shift_;
  Downsampling::Row row_;
};

inline constexpr size_t kStepPixels = 2 * kBatchBlocks;
static_assert(kRowPadding % kStepPixels == 0);

constexpr size_t PaddedWidth(size_t width) { return (width + 15) / 16 * 16; }

template <class T, size_t kAcross>
HWY_INLINE void DownsampleRow(const uint8_t* row, size_t width, Downsampling::Row which,
                              ChromaRow out) {
  const Downsampler<T, kAcross> downsampler(which, 0);
  for (size_t x = 0; x < PaddedWidth(width); x += kStepPixels) {
    downsampler.Put(LoadSamples<T>(row + x * sizeof(T)),
                    LoadSamples<T>(row + (x + kBatchBlocks) * sizeof(T)), x, out);
  }
}

template <class T>
void Downsample(const uint8_t* row, size_t width, Downsampling how, const ChromaRow& out) {
  how.across == 2 ? DownsampleRow<T, 2>(row, width, how.row, out)
                  : DownsampleRow<T, 1>(row, width, how.row, out);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
