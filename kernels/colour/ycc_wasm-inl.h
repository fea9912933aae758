// A step of packed 8-bit RGB to YCbCr in WebAssembly, which has no high product, and whose engines
// take bytes apart well only with one vector and a table.
//
// So a pixel keeps a 32-bit lane, as the words r and b of ycc-inl.h, and each of Y, Cb and Cr is
// one dot product. Chroma's is subtracted, since a word can hold -2^15 but not 2^15. With r and b
// within 255, every sum is under 2^25.
#if defined(EXACTDCT_KERNELS_COLOUR_YCC_WASM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_YCC_WASM_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_YCC_WASM_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_YCC_WASM_INL_H_
#endif

#include <array>

#include "kernels/colour/ycc-inl.h"

#if HWY_TARGET == HWY_WASM

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <size_t kSamples, size_t kGreen, size_t kKind>
requires(kSamples != 1) class StepConverter<uint8_t, kSamples, kGreen, kKind> {
 public:
  explicit StepConverter(const SideWeights& weights) : weights_(weights) {}

  HWY_INLINE void Convert(const PixelRow& pixels, size_t at, size_t x, const YccRow& out) const {
    // The last load starts early, so as to end with the last pixel.
    constexpr size_t kFour = 4 * kSamples, kEarly = 16 - kFour;
    const uint8_t* const from = pixels[0] + at * kSamples;
    const auto left = Join(ConvertFour<0>(from), ConvertFour<0>(from + kFour));
    const auto right =
        Join(ConvertFour<0>(from + 2 * kFour), ConvertFour<kEarly>(from + 3 * kFour - kEarly));
    StoreStep<uint8_t>(left[0], right[0], out.luma + x);
    if constexpr (kKind != kNoChroma) {
      DownsampleStep<uint8_t, kKind, 128>({left[1], right[1]}, x, out.chroma[0]);
      DownsampleStep<uint8_t, kKind, 128>({left[2], right[2]}, x, out.chroma[1]);
    }
  }

  static bool AllWereInRange() { return true; }

 private:
  // Two samples of each of four pixels, as words.
  template <size_t kLow, size_t kHigh>
  static HWY_INLINE V16 WordsOf(hn::Vec<D8> bytes) {
    static constexpr auto kOrder = [] {
      std::array<uint8_t, 16> order = {};
      for (size_t i = 0; i < 16; ++i) {
        order[i] = static_cast<uint8_t>(
            i % 2 != 0 ? 0x80 : i / 4 * kSamples + (i % 4 == 0 ? kLow : kHigh));
      }
      return order;
    }();
    return hn::BitCast(D16(), hn::TableLookupBytesOr0(bytes, hn::LoadU(D8(), kOrder.data())));
  }

  // Luma and each side's chroma, in the high words, of pixels that begin kSkipped bytes on.
  template <size_t kSkipped>
  HWY_INLINE std::array<V32, 3> ConvertFour(const uint8_t* from) const {
    constexpr size_t kAt = kSkipped + kGreen;
    const auto bytes = hn::LoadU(D8(), from);
    const V16 green = WordsOf<kAt, kAt>(bytes);
    const V32 sides = hn::BitCast(D32(), WordsOf<kAt - 1, kAt + 1>(bytes) - green);
    const V32 half = hn::Set(D32(), 0x8000), under_half = hn::Set(D32(), 0x7FFF);
    return {hn::ShiftLeft<16>(hn::BitCast(D32(), green)) + half +
                Weigh(sides, weights_.luma[0], weights_.luma[1]),
            under_half - Weigh(sides, INT16_MIN, weights_.chroma[1]),
            under_half - Weigh(sides, weights_.chroma[0], INT16_MIN)};
  }

  static HWY_INLINE std::array<V16, 3> Join(const std::array<V32, 3>& a,
                                            const std::array<V32, 3>& b) {
    const auto join = [&](size_t i) {
      return NarrowBoth(D16(), hn::ShiftRight<16>(a[i]), hn::ShiftRight<16>(b[i]));
    };
    return {join(0), join(1), join(2)};
  }

  SideWeights weights_;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET == HWY_WASM
#endif
