// From BT.709's YCbCr to JPEG's, which is BT.601's, and to full range in the same rounding.
//
// Both have the same greys, so luma keeps its weight, and chroma does not depend on it:
//
//   Y'  = Y + 0.1016 Cb + 0.1961 Cr
//   Cb' =     0.9899 Cb - 0.1107 Cr
//   Cr' =   - 0.0725 Cb + 0.9834 Cr
//
// With limited range's gain, each result is still its own sample plus small multiples. Only these
// are multiplied, by weights in units of 2^-16, each of which is off by at most 2^-17.
//
// For n bits, chroma has two factors of at most 2^(n-1), so it is off by 2^(n-17) of a level before
// it is rounded. Luma's small terms are held in units of 2^(n-16). The weights of its three factors
// cost 1/2 + 1/4 + 1/4 of a unit, and a floor and a rounding 1 + 1/2. So results lie this near to
// the true values:
//
//             luma           chroma
//   8 bits    1/2 + 5/512    1/2 + 1/512
//   12 bits   1/2 + 5/32     1/2 + 1/32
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

struct Bt709Weights {
  struct OfChroma {
    int16_t cb, cr;
  };
  uint16_t black, luma_span, chroma_reach;  // the input's range
  uint16_t luma_gain;
  OfChroma luma, cb, cr;
};

constexpr Bt709Weights WeightsOfBt709(int bits, bool limited_range) {
  // The shares of red and of blue in luma, which define each matrix.
  constexpr double kRed709 = 0.2126, kBlue709 = 0.0722, kRed601 = 0.299, kBlue601 = 0.114;
  constexpr double kGreens = (1 - kRed601 - kBlue601) / (1 - kRed709 - kBlue709);
  // B - Y is 2 (1 - blue's share) Cb, R - Y is alike, and G - Y follows from those two.
  constexpr double kBlueFrom = 2 * (1 - kBlue709), kBlueTo = 2 * (1 - kBlue601);
  constexpr double kRedFrom = 2 * (1 - kRed709), kRedTo = 2 * (1 - kRed601);
  constexpr double kLumaOfCb = kBlueFrom * (kBlue601 - kGreens * kBlue709);
  constexpr double kLumaOfCr = kRedFrom * (kRed601 - kGreens * kRed709);

  const int unit = 1 << (bits - 8), top = 256 * unit - 1;
  const int luma_span = limited_range ? 219 * unit : top;
  const double gain = limited_range ? top / (224.0 * unit) : 1;
  const auto fixed = [](double x) {
    return static_cast<int16_t>(65536 * x + (x < 0 ? -0.5 : 0.5));
  };
  return {static_cast<uint16_t>(limited_range ? 16 * unit : 0),
          static_cast<uint16_t>(luma_span),
          static_cast<uint16_t>((limited_range ? 112 : 128) * unit),
          static_cast<uint16_t>(fixed(1.0 * top / luma_span - 1)),
          {fixed(gain * kLumaOfCb), fixed(gain * kLumaOfCr)},
          {fixed(gain * (kBlueFrom - kLumaOfCb) / kBlueTo - 1), fixed(-gain * kLumaOfCr / kBlueTo)},
          {fixed(-gain * kLumaOfCb / kRedTo), fixed(gain * (kRedFrom - kLumaOfCr) / kRedTo - 1)}};
}

template <class T>
class Bt709 {
 public:
  static void ConvertChroma(const Bt709Row& to_convert, uint8_t* cb_row, uint8_t* cr_row) {
    const Bt709Row row = to_convert;
    const Bt709Weights weights = kWeights[row.limited_range ? 1 : 0];
    const V16 centre = hn::Set(D16(), 1 << (kBits - 1));
    const auto load = [&](const uint8_t* from) HWY_ATTR {
      const auto least = static_cast<uint16_t>((1 << (kBits - 1)) - weights.chroma_reach);
      return LoadWithin(from, least, static_cast<uint16_t>(2 * weights.chroma_reach)) -
             hn::Set(D16(), static_cast<int16_t>(weights.chroma_reach));
    };
    for (size_t x = 0; x * row.across < row.width; x += kBatchBlocks) {
      const V16 cb = load(cb_row + x * sizeof(T)), cr = load(cr_row + x * sizeof(T));
      Store(centre + cb + RoundedSum(cb, weights.cb.cb, cr, weights.cb.cr), cb_row + x * sizeof(T));
      Store(centre + cr + RoundedSum(cb, weights.cr.cb, cr, weights.cr.cr), cr_row + x * sizeof(T));
      const V16 term = hn::Set(D16(), 1 << (kFractionBits - 1)) +  // which rounds luma
                       RoundedSum(hn::ShiftLeft<kFractionBits>(cb), weights.luma.cb,
                                  hn::ShiftLeft<kFractionBits>(cr), weights.luma.cr);
      if (row.across == 1) {
        hn::StoreU(term, D16(), row.luma_terms + x);
      } else {
        hn::StoreInterleaved2(term, term, D16(), row.luma_terms + 2 * x);
      }
    }
  }

  static void ConvertLuma(const Bt709Row& to_convert, uint8_t* luma_row) {
    const Bt709Row row = to_convert;
    const Bt709Weights weights = kWeights[row.limited_range ? 1 : 0];
    for (size_t x = 0; x < row.width; x += kBatchBlocks) {
      const V16 luma = LoadWithin(luma_row + x * sizeof(T), weights.black, weights.luma_span);
      const auto gained = hn::MulHigh(hn::ShiftLeft<kFractionBits>(hn::BitCast(DU16(), luma)),
                                      hn::Set(DU16(), weights.luma_gain));
      const V16 rest = hn::BitCast(D16(), gained) + hn::LoadU(D16(), row.luma_terms + x);
      Store(luma + hn::ShiftRight<kFractionBits>(rest), luma_row + x * sizeof(T));
    }
  }

 private:
  static constexpr int kBits = kSampleBits<T>, kFractionBits = 16 - kBits;
  static constexpr Bt709Weights kWeights[2] = {WeightsOfBt709(kBits, false),
                                               WeightsOfBt709(kBits, true)};
  // Luma's small terms fit in a lane. Those of limited range have the larger weights.
  static_assert(kWeights[1].luma_gain + (kWeights[1].luma.cb + kWeights[1].luma.cr) / 2 +
                    (1 << kFractionBits) <=
                INT16_MAX);

  // Each sample less `least`, clamped from 0 to `span`.
  static HWY_INLINE V16 LoadWithin(const uint8_t* from, uint16_t least, uint16_t span) {
    const auto sample = hn::BitCast(DU16(), LoadSamples<T>(from));
    return hn::BitCast(
        D16(), hn::Min(hn::SaturatedSub(sample, hn::Set(DU16(), least)), hn::Set(DU16(), span)));
  }

  // A colour that no RGB has may leave the range. Bytes saturate as they are stored.
  static HWY_INLINE void Store(V16 v, uint8_t* to) {
    if constexpr (sizeof(T) == 2) v = hn::Clamp(v, hn::Zero(D16()), hn::Set(D16(), kTopSample<T>));
    StoreSamples<T>(v, to);
  }
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
