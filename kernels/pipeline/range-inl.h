// The check that samples lie in their declared range, on which every bit budget rests.
#if defined(EXACTDCT_KERNELS_PIPELINE_RANGE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_RANGE_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_RANGE_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_RANGE_INL_H_
#endif

#include <cstring>

#include "kernels/rounding/tables.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// A sample is in range if, with `offset` added, it has no bit at or above `bits`.
template <class T>
bool AllBelow(const uint8_t* samples, size_t count, T offset, int bits) {
  const hn::ScalableTag<T> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  auto seen = hn::Zero(d);
  size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    seen = hn::Or(seen, LoadAnywhere(d, samples + i * sizeof(T)) + hn::Set(d, offset));
  }
  for (; i < count; ++i) {
    T sample;
    std::memcpy(&sample, samples + i * sizeof(T), sizeof(T));
    seen = hn::Or(seen, hn::Set(d, static_cast<T>(sample + offset)));
  }
  const auto high_bits = hn::Set(d, static_cast<T>(~0U << bits));
  return hn::AllTrue(d, hn::Eq(hn::And(seen, high_bits), hn::Zero(d)));
}

inline bool InRange(const Settings& settings, const uint8_t* samples, size_t count) {
  if (settings.sample == Sample::kU8) return AllBelow<uint8_t>(samples, count, 0, settings.bits);
  const int offset = settings.sample == Sample::kS16 ? 1 << (settings.bits - 1) : 0;
  return AllBelow<uint16_t>(samples, count, static_cast<uint16_t>(offset), settings.bits);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
