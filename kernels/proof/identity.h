// The central identity, in integers: Ya + Yb z1 + Yc z2 + Yd z1 z2 = 128 k(v) k(u) F for every
// block. Both sides are linear in the samples, so it is enough that each sample's weights agree.
#ifndef EXACTDCT_KERNELS_PROOF_IDENTITY_H_
#define EXACTDCT_KERNELS_PROOF_IDENTITY_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/proof/analysis.h"
#include "kernels/transform/cosines.h"

namespace exactdct::analysis {

// A sample's weight in F is c(a) c(b) / 16, for the angles a and b of its row and column. The
// weights in `slots` are sums of small integers, which doubles hold exactly.
constexpr bool TermsSumToDct(const Stage& slots, size_t slot) {
  const size_t coefficient = kCoefficientOf[slot];
  for (size_t row = 0; row < 8; ++row) {
    const CosineSum scaled = TimesCosine(AraiScale(coefficient), Angle(coefficient / 8, row));
    for (size_t column = 0; column < 8; ++column) {
      std::array<int64_t, 4> y{};
      for (size_t part = 0; part < 4; ++part) {
        const Part where = kPartsOf[slot][part];
        const double weight = slots[where.slot].weight[8 * row + column];
        const auto whole = static_cast<int64_t>(weight);
        if (static_cast<double>(whole) != weight || slots[where.slot].slack != 0) return false;
        y[part] = 16 * whole * where.factor;
      }
      if (InCosines(y) != TimesCosine(scaled, Angle(coefficient % 8, column))) return false;
    }
  }
  return true;
}

// A slot at a time, to stay within the compiler's limit on one evaluation.
template <size_t kSlot>
inline constexpr bool kTermsSumToDct = TermsSumToDct(kSlots, kSlot) && kTermsSumToDct<kSlot + 1>;
template <>
inline constexpr bool kTermsSumToDct<64> = true;
static_assert(kTermsSumToDct<0>, "the passes and the fold do not give the DCT");

// Samples of 9 to 12 bits take ColumnPass and Fold as two steps. Those give the very same Y, so the
// identity holds for them too, and so does every bound.
inline constexpr Stage kSlotsInTwoSteps = [] {
  Stage y{};
  graph::Fold(kForms.data(), y.data());
  return y;
}();
static_assert(std::equal(kSlotsInTwoSteps.begin(), kSlotsInTwoSteps.end(), kSlots.begin(),
                         AreEqual),
              "ColumnPass and Fold do not give the DCT");

// A row's stored samples are s + L, for a level L. With L as a ninth symbol, the row's forms are
// those of s alone, which is where the identity starts.
static_assert(
    [] {
      Linear level;
      level.weight[8] = 1;
      std::array<Linear, 8> row;
      for (size_t i = 0; i < 8; ++i) {
        row[i] = level;
        row[i].weight[i] = 1;
      }
      graph::LevelShiftedPass(row.data(), level, row.data());
      return std::equal(row.begin(), row.end(), kRows.begin(), AreEqual);
    }(),
    "the row pass does not shift the level");

}  // namespace exactdct::analysis

#endif  // EXACTDCT_KERNELS_PROOF_IDENTITY_H_
