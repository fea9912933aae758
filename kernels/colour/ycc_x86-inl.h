// ycc-inl.h's step for bytes on x86, with the same results.
//
// x86 is slow to take bytes apart, but multiplies neighbours and adds them in one instruction. So
// here a pixel keeps a 32-bit lane to itself. Each group does 16 pixels, four in each of 4 vectors.
//
//   loaded          G R G B    bytes
//   subtracted      r   b      words
//   luma            . . Y .    their weighted sum, added to the high half of what was loaded
//   chroma          Cr  Cb     from (r, b) and (b, r), and left in pairs until it is stored
#if defined(EXACTDCT_KERNELS_COLOUR_YCC_X86_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_YCC_X86_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_YCC_X86_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_YCC_X86_INL_H_
#endif

#include <array>

#include "kernels/colour/ycc-inl.h"
#include "kernels/simd/groups-inl.h"

#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <size_t kSamples, size_t kGreen, size_t kKind>
class StepConverter<uint8_t, kSamples, kGreen, kKind> {
 public:
  explicit StepConverter(const SideWeights& weights) : weights_(weights) {}

  HWY_INLINE void Convert(const PixelRow& pixels, size_t at, size_t x, const YccRow& out) const {
    std::array<V32, 4> lanes = Load(pixels, at * kSamples);
    std::array<V16, 4> chroma;
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 4; ++i) {
      const V16 sides = SubtractBytePairs(lanes[i]);
      const V32 pairs = hn::BitCast(D32(), sides);
      const V16 green = hn::OddEven(hn::BitCast(D16(), lanes[i]), hn::Set(D16(), INT16_MIN));
      lanes[i] = hn::BitCast(D32(), green) + Weigh(pairs, weights_.luma[0], weights_.luma[1]);
      chroma[i] = HalfOfRest(sides, hn::BitCast(D16(), ShuffleGroups(pairs, kSwapWords)),
                             Alternate(weights_.chroma[1], weights_.chroma[0]));
    }
    const V32 left = ShuffleGroups(PairHighWords(lanes[0], lanes[1]), kLumaInOrder);
    const V32 right = ShuffleGroups(PairHighWords(lanes[2], lanes[3]), kLumaInOrder);
    StoreAnywhere(Interleave<int64_t>(left, right)[0], out.luma + x);
    if constexpr (kKind != kNoChroma) PutChroma(chroma, x, out.chroma);
  }

  static bool AllWereInRange() { return true; }

 private:
  alignas(16) static constexpr GroupOrder kSwapWords = {2,  3,  0, 1, 6,  7,  4,  5,
                                                        10, 11, 8, 9, 14, 15, 12, 13};
  alignas(16) static constexpr GroupOrder kLumaInOrder = {0, 4, 8, 12, 2, 6, 10, 14};
  alignas(16) static constexpr GroupOrder kEvenThenOdd = {0, 2, 4, 6, 8, 10, 12, 14,
                                                          1, 3, 5, 7, 9, 11, 13, 15};

  // For four pixels that begin kSkipped bytes into a group.
  template <size_t kSkipped>
  alignas(16) static constexpr GroupOrder kToLanes = [] {
    constexpr size_t kInPixel[] = {kGreen, kGreen - 1, kGreen, kGreen + 1};
    GroupOrder order = {};
    for (size_t i = 0; i < 16; ++i) {
      order[i] = static_cast<uint8_t>(kSkipped + i / 4 * kSamples + kInPixel[i % 4]);
    }
    return order;
  }();

  static HWY_INLINE std::array<V32, 4> Load(const PixelRow& pixels, size_t offset) {
    if constexpr (kSamples == 1) {
      const V32 green = LoadAnywhere(D32(), pixels[1] + offset);
      auto red = Interleave<uint8_t>(green, LoadAnywhere(D32(), pixels[0] + offset));
      auto blue = Interleave<uint8_t>(green, LoadAnywhere(D32(), pixels[2] + offset));
      auto left = Interleave<int16_t>(red[0], blue[0]),
           right = Interleave<int16_t>(red[1], blue[1]);
      return {left[0], left[1], right[0], right[1]};
    } else {
      // The last load starts early, so as to end with the last pixel.
      constexpr size_t kFour = 4 * kSamples, kEarly = 16 - kFour;
      const auto load = [&](size_t from, const GroupOrder& order) HWY_ATTR {
        return ShuffleGroups(LoadGroups(pixels[0] + offset + from, 4 * kFour), order);
      };
      return {load(0, kToLanes<0>), load(kFour, kToLanes<0>), load(2 * kFour, kToLanes<0>),
              load(3 * kFour - kEarly, kToLanes<kEarly>)};
    }
  }

  // An upper row waits as it is, half in the sums of each plane.
  static HWY_INLINE void PutChroma(std::array<V16, 4>& chroma, size_t x,
                                   const std::array<ChromaRow, 2>& to) {
    constexpr Downsampling kHow = kRowKinds[kKind];
    constexpr bool kIsUpper = kHow.row + 1 != kHow.v_expand;
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 4 && kHow.v_expand == 2; ++i) {
      int16_t* const sums = to[i / 2].sums + x + i % 2 * kBatchBlocks;
      if (kIsUpper) hn::StoreU(chroma[i], D16(), sums);
      if (!kIsUpper) chroma[i] = chroma[i] + hn::LoadU(D16(), sums);
    }
    if constexpr (!kIsUpper && kHow.h_expand == 2) {
      StoreHalvesOfGroups(
          Means(AddLanePairs(chroma[0], chroma[1]), AddLanePairs(chroma[2], chroma[3])),
          to[0].out + x / 2, to[1].out + x / 2);
    } else if constexpr (!kIsUpper) {
      auto planes = Interleave<int64_t>(Means(chroma[0], chroma[1]), Means(chroma[2], chroma[3]));
      StoreAnywhere(planes[0], to[0].out + x);
      StoreAnywhere(planes[1], to[1].out + x);
    }
  }

  // From eight pairs of sums to eight samples of each plane.
  static HWY_INLINE V32 Means(V16 left, V16 right) {
    constexpr Downsampling kHow = kRowKinds[kKind];
    constexpr uint64_t kEven = RoundingOf(kHow, 0, 128), kOdd = RoundingOf(kHow, 1, 128);
    const V16 roundings = hn::BitCast(D16(), hn::Set(DU64(), (kEven | kOdd << 32) * 0x10001));
    return ShuffleGroups(PackGroups(hn::ShiftRight<ShiftOf(kHow)>(left + roundings),
                                    hn::ShiftRight<ShiftOf(kHow)>(right + roundings)),
                         kEvenThenOdd);
  }

  SideWeights weights_;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
#endif
