// From BT.709's YCbCr to JPEG's, which is BT.601's, and to full range in the same rounding.
//
// Both have the same greys, so luma keeps its weight, and chroma does not depend on it:
//
//   Y'  = Y + 0.1016 Cb + 0.1961 Cr
//   Cb' =     0.9899 Cb - 0.1107 Cr
//   Cr' =   - 0.0725 Cb + 0.9834 Cr
//
// With limited range's gain, each result is still its own sample plus small multiples. Only these
// are multiplied, in units of 2^(n-16) of a level for n bits. Each product is off by at most one
// unit: half for its rounding, and half for that of its weight. Luma has three products and chroma
// two, so after their own rounding the results lie this near to the true values:
//
//             luma           chroma
//   8 bits    1/2 + 3/256    1/2 + 2/256
//   12 bits   1/2 + 3/16     1/2 + 2/16
#if defined(EXACTDCT_KERNELS_COLOUR_MATRIX_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_MATRIX_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_MATRIX_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_MATRIX_INL_H_
#endif

#include "kernels/colour/colour.h"
#include "kernels/simd/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// What each result adds to its own sample, as fractions of 15 bits.
struct Bt709Weights {
  struct OfChroma {
    int16_t cb, cr;
  };
  int16_t twice_luma;
  OfChroma luma, cb, cr;
};

constexpr Bt709Weights WeightsOfBt709(double luma_gain, double gain) {
  // The shares of red and of blue in luma, which define each matrix.
  constexpr double kRed709 = 0.2126, kBlue709 = 0.0722, kRed601 = 0.299, kBlue601 = 0.114;
  constexpr double kGreens = (1 - kRed601 - kBlue601) / (1 - kRed709 - kBlue709);
  // B - Y is 2 (1 - blue's share) Cb, R - Y is alike, and G - Y follows from those two.
  constexpr double kBlueFrom = 2 * (1 - kBlue709), kBlueTo = 2 * (1 - kBlue601);
  constexpr double kRedFrom = 2 * (1 - kRed709), kRedTo = 2 * (1 - kRed601);
  constexpr double kLumaOfCb = kBlueFrom * (kBlue601 - kGreens * kBlue709);
  constexpr double kLumaOfCr = kRedFrom * (kRed601 - kGreens * kRed709);

  const auto fixed = [](double x) {
    return static_cast<int16_t>(32768 * x + (x < 0 ? -0.5 : 0.5));
  };
  return {fixed(2 * (luma_gain - 1)),
          {fixed(gain * kLumaOfCb), fixed(gain * kLumaOfCr)},
          {fixed(gain * (kBlueFrom - kLumaOfCb) / kBlueTo - 1), fixed(-gain * kLumaOfCr / kBlueTo)},
          {fixed(-gain * kLumaOfCb / kRedTo), fixed(gain * (kRedFrom - kLumaOfCr) / kRedTo - 1)}};
}

template <class T, bool kIsLimited>
class Bt709 {
 public:
  static void ConvertChroma(Bt709Row row, const uint8_t* cb_in, const uint8_t* cr_in,
                            uint8_t* cb_out, uint8_t* cr_out) {
    const size_t count = row.h_expand == 1 ? row.width : (row.width + 1) / 2;
    for (size_t x = 0; x < count; x += kStepPixels) {
      WideStep cb = Load(cb_in, x, count, 240), cr = Load(cr_in, x, count, 240);
      EXACTDCT_UNROLL
      for (size_t i = 0; i < 2; ++i) {
        const V16 blue = hn::ShiftLeft<kFractionBits>(cb[i] - hn::Set(D16(), 128 * kUnit));
        const V16 red = hn::ShiftLeft<kFractionBits>(cr[i] - hn::Set(D16(), 128 * kUnit));
        const auto weigh = [&](Bt709Weights::OfChroma weights) HWY_ATTR {
          return hn::MulFixedPoint15(blue, hn::Set(D16(), weights.cb)) +
                 hn::MulFixedPoint15(red, hn::Set(D16(), weights.cr)) + hn::Set(D16(), kHalf);
        };
        cb[i] = cb[i] + hn::ShiftRight<kFractionBits>(weigh(kWeights.cb));
        cr[i] = cr[i] + hn::ShiftRight<kFractionBits>(weigh(kWeights.cr));
        const V16 term = weigh(kWeights.luma);
        int16_t* const terms = row.luma_terms + (x + i * kBatchBlocks) * row.h_expand;
        row.h_expand == 1 ? hn::StoreU(term, D16(), terms)
                          : hn::StoreInterleaved2(term, term, D16(), terms);
      }
      Store(cb, cb_out + x * sizeof(T));
      Store(cr, cr_out + x * sizeof(T));
    }
  }

  static void ConvertLuma(Bt709Row row, const uint8_t* in, uint8_t* out) {
    for (size_t x = 0; x < row.width; x += kStepPixels) {
      WideStep step = Load(in, x, row.width, 235);
      EXACTDCT_UNROLL
      for (size_t i = 0; i < 2; ++i) {
        V16 rest = hn::LoadU(D16(), row.luma_terms + x + i * kBatchBlocks);
        if constexpr (kIsLimited) {
          step[i] = step[i] - hn::Set(D16(), 16 * kUnit);
          rest = rest + hn::MulFixedPoint15(hn::ShiftLeft<kFractionBits - 1>(step[i]),
                                            hn::Set(D16(), kWeights.twice_luma));
        }
        step[i] = step[i] + hn::ShiftRight<kFractionBits>(rest);
      }
      Store(step, out + x * sizeof(T));
    }
  }

 private:
  static constexpr int kFractionBits = 16 - kSampleBits<T>;
  static constexpr int16_t kUnit = 1 << (kSampleBits<T> - 8), kHalf = 1 << (kFractionBits - 1);
  static constexpr Bt709Weights kWeights =
      kIsLimited ? WeightsOfBt709(kTopSample<T> / (219.0 * kUnit), kTopSample<T> / (224.0 * kUnit))
                 : WeightsOfBt709(1, 1);
  // No product exceeds its weight, so even luma's sum fits in a lane.
  static_assert(kWeights.twice_luma + kWeights.luma.cb + kWeights.luma.cr + kHalf <= INT16_MAX);

  // Limited range is clamped, from 16 to `most` units.
  static HWY_INLINE WideStep Load(const uint8_t* row, size_t x, size_t count, uint16_t most) {
    WideStep step = LoadStepBefore<T>(row, x, count);
    if constexpr (kIsLimited) {
      for (V16& v : step) {
        v = hn::BitCast(D16(), hn::Clamp(hn::BitCast(DU16(), v), hn::Set(DU16(), 16 * kUnit),
                                         hn::Set(DU16(), static_cast<uint16_t>(most * kUnit))));
      }
    }
    return step;
  }

  // A colour that no RGB has may leave the range. Bytes saturate as they are stored.
  static HWY_INLINE void Store(WideStep step, uint8_t* to) {
    if constexpr (sizeof(T) == 2) {
      for (V16& v : step) v = hn::Clamp(v, hn::Zero(D16()), hn::Set(D16(), kTopSample<T>));
    }
    StoreStep<T>(step[0], step[1], to);
  }
};

template <class T>
void ConvertBt709(const Bt709Row& row, const PixelRow& in, const std::array<uint8_t*, 3>& out) {
  const auto convert = [&](auto range) HWY_ATTR {
    if (in[1] != nullptr) range.ConvertChroma(row, in[1], in[2], out[1], out[2]);
    range.ConvertLuma(row, in[0], out[0]);
  };
  row.limited_range ? convert(Bt709<T, true>()) : convert(Bt709<T, false>());
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
