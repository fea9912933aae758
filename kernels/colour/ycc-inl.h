// A step of RGB pixels to YCbCr, as libjpeg rounds it:
//
//   Y  = ( 19595 R + 38470 G +  7471 B + 2^15) >> 16
//   Cb = (-11059 R - 21709 G + 32768 B + 2^15 - 1) >> 16, plus half the range
//   Cr = ( 32768 R - 27439 G -  5329 B + 2^15 - 1) >> 16, likewise
//
// Y's weights sum to 2^16 and the others' to zero. So with r = R - G and b = B - G, and since a
// weight of 2^15 passes through a shift by 15, these are the same in 16-bit lanes:
//
//   Y  = G + ((19595 r + 7471 b + 2^15) >> 16)
//   Cb = (b - (11059 r >> 15)) >> 1, plus half the range
//   Cr = (r - ( 5329 b >> 15)) >> 1, likewise
//
// Red and blue differ only in their weights. The code knows them as the "sides" of green, in the
// order that they have in memory.
#if defined(EXACTDCT_KERNELS_COLOUR_YCC_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_YCC_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_YCC_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_YCC_INL_H_
#endif

#include <array>
#include <iterator>
#include <type_traits>

#include "kernels/colour/colour.h"
#include "kernels/colour/downsample-inl.h"
#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// The weights of each side: in luma, and in the other side's chroma.
struct SideWeights {
  std::array<int16_t, 2> luma, chroma;
};

// With red first, and with blue first.
inline constexpr SideWeights kSideWeights[] = {{{19595, 7471}, {11059, 5329}},
                                               {{7471, 19595}, {5329, 11059}}};

inline constexpr size_t kNoChroma = std::size(kRowKinds);

// A pixel has kSamples, or 1 in each plane, and green is at kGreen. kKind is one of kRowKinds, or
// kNoChroma. In `out`, chroma is in the order of the sides. ycc_x86-inl.h has x86's for bytes.
template <class T, size_t kSamples, size_t kGreen, size_t kKind>
class StepConverter {
 public:
  explicit StepConverter(const SideWeights& weights) : weights_(weights) {}

  // From pixel `at` of the row to pixel x of the output.
  HWY_INLINE void Convert(const PixelRow& pixels, size_t at, size_t x, const YccRow& out) {
    const auto channels = Load(pixels, at * kSamples * sizeof(T));
    if constexpr (sizeof(T) == 2) {
      for (const WideStep& channel : channels) seen_ = hn::Or3(seen_, channel[0], channel[1]);
    }
    const std::array sides = {Differences(channels[0], channels[1]),
                              Differences(channels[2], channels[1])};
    const auto luma = [&](size_t half) HWY_ATTR {
      return RoundedSum(sides[0][half], weights_.luma[0], sides[1][half], weights_.luma[1]);
    };
    StoreSums<T>(channels[1], {luma(0), luma(1)}, out.luma + x * sizeof(T));
    if constexpr (kKind != kNoChroma) {
      PutChroma(sides[0], sides[1], weights_.chroma[1], x, out.chroma[0]);
      PutChroma(sides[1], sides[0], weights_.chroma[0], x, out.chroma[1]);
    }
  }

  bool AllWereInRange() const {
    return hn::AllTrue(D16(), hn::Eq(hn::ShiftRight<12>(seen_), hn::Zero(D16())));
  }

 private:
  static HWY_INLINE std::array<Step<T>, 3> Load(const PixelRow& pixels, size_t offset) {
    constexpr bool kIsWide = std::is_same_v<Step<T>, WideStep>;
    const uint8_t* const first = pixels[0] + offset;
    if constexpr (kSamples == 1 && kIsWide) {
      return {LoadStep<T>(first), LoadStep<T>(pixels[1] + offset), LoadStep<T>(pixels[2] + offset)};
    } else if constexpr (kSamples == 1) {
      return {hn::LoadU(D8(), first), hn::LoadU(D8(), pixels[1] + offset),
              hn::LoadU(D8(), pixels[2] + offset)};
    } else if constexpr (!kIsWide) {
      const auto all = LoadChannels<kSamples>(D8(), first);
      return {all[kGreen - 1], all[kGreen], all[kGreen + 1]};
    } else {
      const hn::Rebind<T, D16> d;
      const auto left = LoadChannels<kSamples>(d, first);
      const auto right = LoadChannels<kSamples>(d, first + kBatchBlocks * kSamples * sizeof(T));
      const auto channel = [&](size_t i) HWY_ATTR -> WideStep {
        if constexpr (sizeof(T) == 1) {
          return {hn::PromoteTo(D16(), left[i]), hn::PromoteTo(D16(), right[i])};
        } else {
          return {hn::BitCast(D16(), left[i]), hn::BitCast(D16(), right[i])};
        }
      };
      return {channel(kGreen - 1), channel(kGreen), channel(kGreen + 1)};
    }
  }

  static HWY_INLINE void PutChroma(const WideStep& own, const WideStep& other, int16_t weight,
                                   size_t x, const ChromaRow& to) {
    const WideStep chroma = {HalfOfRest(own[0], other[0], hn::Set(D16(), weight)),
                             HalfOfRest(own[1], other[1], hn::Set(D16(), weight))};
    DownsampleStep<T, kKind, kTopSample<T> / 2 + 1>(chroma, x, to);
  }

  V16 seen_ = hn::Zero(D16());
  SideWeights weights_;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
