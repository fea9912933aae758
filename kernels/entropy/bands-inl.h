// From a component's tokens to those of one band, and the filtering that all its stages share.
#if defined(EXACTDCT_KERNELS_ENTROPY_BANDS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ENTROPY_BANDS_INL_H_
#undef EXACTDCT_KERNELS_ENTROPY_BANDS_INL_H_
#else
#define EXACTDCT_KERNELS_ENTROPY_BANDS_INL_H_
#endif

#include "kernels/entropy/entropy.h"
#include "kernels/simd/compact-inl.h"
#include "kernels/simd/masks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Bit i is test(d, first + i), for 64 entries of a list.
template <class D, class Test>
HWY_INLINE uint64_t MaskOf(D d, size_t first, const Test& test) {
  uint64_t bits = 0;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 64; i += hn::MaxLanes(d)) bits |= BitsOf(d, test(first + i)) << i;
  return bits;
}

HWY_INLINE uint64_t MagnitudesOver(int limit, const int16_t* values, size_t first) {
  return MaskOf(D16(), first, [&](size_t i) HWY_ATTR {
    return hn::Gt(hn::Abs(hn::LoadU(D16(), values + i)),
                  hn::Set(D16(), static_cast<int16_t>(limit)));
  });
}

inline constexpr uint64_t kWholeGroup = (uint64_t{1} << kGroupLanes) - 1;

// keeps(i) gives the mask of 64 entries from i on. For each group of those, move(i, mask, n) is to
// compact it to entry n of the output. Returns how many were kept.
template <class Keeps, class Move>
HWY_INLINE size_t Filter(size_t count, const Keeps& keeps, const Move& move) {
  size_t n = 0;
  for (size_t i = 0; i < count; i += 64) {
    const uint64_t mask = keeps(i) & ~uint64_t{0} >> (64 - HWY_MIN(count - i, size_t{64}));
    EXACTDCT_UNROLL
    for (size_t group = 0; group < 64; group += kGroupLanes) {
      const uint64_t kept = mask >> group & kWholeGroup;
      move(i + group, kept, n);
      n += CountKept(kept);
    }
  }
  return n;
}

inline void SelectBand(const Tokens& tokens, const ScanParams& params, BandTokens* out) {
  const int16_t* const values = tokens.values;
  const uint8_t* const positions = tokens.positions;
  int16_t *const out_values = out->values, *const out_positions = out->positions;
  const hn::ScalableTag<int8_t> d8;
  const auto before = hn::Set(d8, static_cast<int8_t>(params.ss - 1));
  const auto after = hn::Set(d8, static_cast<int8_t>(params.se + 1));
  const int max_unseen = (1 << params.al) - 1;
  const auto position = [&](size_t i) HWY_ATTR {
    return hn::LoadU(d8, reinterpret_cast<const int8_t*>(positions + i));
  };
  const auto keeps = [&](size_t first) HWY_ATTR {
    const uint64_t in_band = MaskOf(d8, first, [&](size_t i) HWY_ATTR {
      return hn::And(hn::Gt(position(i), before), hn::Lt(position(i), after));
    });
    const uint64_t separators =
        MaskOf(d8, first, [&](size_t i) HWY_ATTR { return hn::Eq(position(i), hn::Zero(d8)); });
    return (in_band & MagnitudesOver(max_unseen, values, first)) | separators;
  };
  const DGroup d;
  const auto move = [&](size_t i, uint64_t kept, size_t n) HWY_ATTR {
    const auto value = Compact(hn::LoadU(d, values + i), kept);
    const auto place = hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, DGroup>(), positions + i));
    hn::StoreU(Compact(place, kept), d, out_positions + n);
    hn::StoreU(value, d, out_values + n);
  };
  out->count = Filter(tokens.count, keeps, move);
  out_positions[out->count] = 0;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
