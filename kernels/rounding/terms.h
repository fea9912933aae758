// Each coefficient as a sum over the four parts of its Y, for the second estimate.
#ifndef EXACTDCT_KERNELS_ROUNDING_TERMS_H_
#define EXACTDCT_KERNELS_ROUNDING_TERMS_H_

#include <array>
#include <limits>

#include "kernels/transform/cosines.h"
#include "kernels/transform/sets.h"

namespace exactdct {

struct Terms {
  // F is the sum of these weights times the slots that kPartsOf names.
  std::array<double, 4> weight;

  // F is a rational number r just when Y = r K, for the coordinates K of 128 k(v) k(u). This is
  // what the slots hold when F = 1. With just one odd frequency there is no such K, and F is never
  // rational unless it is zero: then it is NaN, which equals nothing.
  std::array<double, 4> unit;
};

inline constexpr std::array<Terms, 64> kTermsOf = [] {
  constexpr double kZ[] = {1, kZ1, kZ2, kZ1Z2};
  std::array<Terms, 64> table{};
  for (size_t slot = 0; slot < 64; ++slot) {
    const CosineSum scale = AraiScale(kCoefficientOf[slot]);
    const std::array<int64_t, 4> k = {scale[0], (scale[2] + scale[6]) / 2,
                                      (scale[2] - scale[6]) / 2, scale[4] / 2};
    bool can_tie = InCosines(k) == scale;
    for (size_t part = 0; part < 4; ++part) {
      const int8_t factor = kPartsOf[slot][part].factor;
      table[slot].weight[part] = factor * kZ[part] / ToDouble(scale);
      // A part that the set lacks names Ya's slot.
      table[slot].unit[part] =
          factor != 0 ? static_cast<double>(k[part]) / factor : table[slot].unit[0];
      if (factor == 0 && k[part] != 0) can_tie = false;
    }
    if (!can_tie) table[slot].unit[0] = std::numeric_limits<double>::quiet_NaN();
  }
  return table;
}();

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ROUNDING_TERMS_H_
