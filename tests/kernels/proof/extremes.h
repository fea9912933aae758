// The blocks that push an estimate, and its error, furthest.
#ifndef EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_
#define EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_

#include "kernels/proof/analysis.h"
#include "tests/support/blocks.h"

namespace exactdct {

// A linear map is largest where each sample is at the end of its range that its weight points to.
template <class Policy>
void AddExtremeBlocks(size_t slot, int bits, support::Blocks& blocks) {
  const Linear f = analysis::Dct(slot);
  const double scale = analysis::kEstimateBounds<Policy>.scale[slot];
  const Linear error = scale * analysis::Output<Policy>(slot) - f;
  const int low = -(1 << (bits - 1));
  for (const Linear& map : {f, -1.0 * f, error, -1.0 * error}) {
    support::Block& block = blocks.emplace_back();
    for (size_t i = 0; i < 64; ++i) block[i] = map.weight[i] > 0 ? -low - 1 : low;
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_TESTS_KERNELS_PROOF_EXTREMES_H_
