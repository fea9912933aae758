// How the row-parallel kernel lays out a block's estimates. Row v has two vectors of four lanes,
// for its even and its odd frequencies u. The parities of v and u make four quadrants.
#ifndef EXACTDCT_KERNELS_TRANSFORM_QUADRANTS_H_
#define EXACTDCT_KERNELS_TRANSFORM_QUADRANTS_H_

#include <cstddef>

namespace exactdct {

// The lane of coefficient 8v + u, counting through the block's 16 vectors.
constexpr size_t LaneOf(size_t coefficient) {
  return coefficient / 8 * 8 + coefficient % 2 * 4 + coefficient % 8 / 2;
}
constexpr size_t CoefficientInLane(size_t lane) {
  return lane / 8 * 8 + lane % 4 * 2 + lane % 8 / 4;
}

// The forms fill 32-bit lanes times 2^(this - Settings::Excess()). It is the largest power that a
// widening product with an int16_t gives.
inline constexpr int kFormBits = 14;

// Up to this depth both passes fit 16-bit lanes. Deeper samples are widened before the second.
inline constexpr int kMaxBitsOfNarrowForms = 10;

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_TRANSFORM_QUADRANTS_H_
