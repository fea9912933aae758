// What the row-parallel kernel's estimates leave in doubt. Each names the one boundary that is in
// question, so it goes straight to the exact decision, for which its block is folded.
#if defined(EXACTDCT_KERNELS_ROUNDING_SETTLE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_SETTLE_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_SETTLE_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_SETTLE_INL_H_
#endif

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "kernels/rounding/decide.h"
#include "kernels/rounding/quadrants-inl.h"
#include "kernels/transform/fold-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Y, by slot, of the block in one group of `words`.
HWY_INLINE void FoldGroup(const Settings& settings, const V16* words, size_t group, int32_t* y) {
  int32_t forms[64];
  EXACTDCT_UNROLL
  for (size_t column = 0; column < 8; ++column) {
    int16_t lanes[8];
    std::memcpy(lanes, reinterpret_cast<const uint8_t*>(words + column) + 16 * group, 16);
    EXACTDCT_UNROLL
    for (size_t row = 0; row < 8; ++row) forms[8 * row + column] = lanes[WordOfForm(row)];
  }
  if (settings.bits > kMaxBitsOfNarrowForms) {
    for (size_t row = 0; row < 64; row += 8) AiPass<1>(forms + row, forms + row);
  }
  Fold(forms, y);
}

// The result of a coefficient whose estimate, in doubt, says `upper`: that or one less.
HWY_INLINE int32_t Settle(const Settings& settings, const int32_t* y, size_t coefficient,
                          int32_t upper) {
  // The boundary between the two, in eighths of a step.
  int64_t boundary = 8 * upper - (settings.Truncates() ? (upper > 0 ? 0 : 8) : 4);
  if (settings.HasDeadZone(coefficient) && (upper == 0 || upper == 1)) {
    boundary = boundary / 4 * static_cast<int64_t>(8 * kDeadZone);
  }
  std::array<int64_t, 4> parts;
  for (size_t i = 0; i < 4; ++i) {
    const Part part = kPartsOf[kSlotOf[coefficient]][i];
    parts[i] = int64_t{part.factor} * y[part.slot];
  }
  const int side = CompareExactly(coefficient, parts, boundary * settings.divisor[coefficient],
                                  settings.fraction_bits[coefficient] + 3);
  return side > 0 || (side == 0 && boundary > 0) ? upper : upper - 1;
}

// Corrects the estimates in doubt. Returns how many there were in the first `groups` blocks.
HWY_NOINLINE inline size_t SettleDoubts(const Tables& tables, const V16* words, size_t groups,
                                        LaneEstimates& estimates) {
  // A bit for each 32-bit lane. Marking first keeps unpredictable branches out of the search.
  uint64_t doubts[kGroups] = {};
  EXACTDCT_UNROLL
  for (size_t i = 0; i < estimates.size(); ++i) {
    const auto doubted = InDoubt(estimates[i], RepeatGroup(&tables.by_lane.window[4 * i]));
    doubts[i * kHalfBlocks / 64] |= BitsOf(D32(), doubted) << i * kHalfBlocks % 64;
  }
  int32_t y[kGroups][64];
  bool is_folded[kGroups] = {};
  size_t count = 0;
  for (size_t i = 0; i < kGroups; ++i) {
    for (; doubts[i] != 0; doubts[i] &= doubts[i] - 1) {
      const size_t index = 64 * i + static_cast<size_t>(std::countr_zero(doubts[i]));
      const size_t group = index / 4 % kGroups, lane = index / kHalfBlocks * 4 + index % 4;
      if (group >= groups) continue;
      if (!std::exchange(is_folded[group], true)) {
        FoldGroup(tables.settings, words, group, y[group]);
      }
      uint8_t* const place = reinterpret_cast<uint8_t*>(estimates.data()) + 4 * index;
      int32_t estimate = 0;
      std::memcpy(&estimate, place, 4);
      estimate = Settle(tables.settings, y[group], CoefficientInLane(lane), estimate >> 16) << 16;
      std::memcpy(place, &estimate, 4);
      ++count;
    }
  }
  return count;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET != HWY_SCALAR
#endif
