// The blocks that push an estimate, and its error, furthest.
#ifndef EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_
#define EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_

#include "kernels/proof/separable.h"
#include "tests/support/blocks.h"

namespace exactdct {

// A linear map is largest where each sample is at the end of its range that its weight points to.
inline void AddExtremeBlocks(const Linear& estimate, size_t slot, int bits,
                             support::Blocks& blocks) {
  const Linear f = analysis::Dct(slot), error = estimate - f;
  const int low = -(1 << (bits - 1));
  for (const Linear& map : {f, -1.0 * f, error, -1.0 * error}) {
    support::Block& block = blocks.emplace_back();
    for (size_t i = 0; i < 64; ++i) block[i] = map.weight[i] > 0 ? -low - 1 : low;
  }
}

template <class Policy>
void AddExtremeBlocks(size_t slot, int bits, support::Blocks& blocks) {
  const double scale = analysis::kEstimateBounds<Policy>.scale[slot];
  AddExtremeBlocks(scale * analysis::Output<Policy>(slot), slot, bits, blocks);
}

// The row-parallel kernel's estimate of a coefficient.
template <class Policy>
Linear SeparableEstimate(size_t i) {
  return analysis::kSeparableBounds<Policy>.scale[LaneOf(i)] *
         analysis::kSeparableOutputs<Policy>[i];
}

}  // namespace exactdct

#endif  // EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_
