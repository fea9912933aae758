// The stage that NEON does in another way.
#ifndef EXACTDCT_KERNELS_ENTROPY_NEON_INL_H_
#define EXACTDCT_KERNELS_ENTROPY_NEON_INL_H_

#include <bit>

#include "kernels/entropy/tokens-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Arm counts a word's leading zeros in one instruction, which finds the end of a block at once.
HWY_INLINE void MaskBlocksSingly(int16_t* blocks, const uint8_t* tags, size_t count,
                                 Predictors& predictors, uint64_t* masks) {
  EXACTDCT_UNROLL_A_LITTLE
  for (size_t i = 0; i < count; ++i) {
    int16_t* block = blocks + 64 * i;
    const uint64_t kept = ~ZerosOf(block) | 1;
    // The bit after the last is the end of block, or wraps to none.
    masks[i] = kept | ((~uint64_t{0} >> std::countl_zero(kept)) + 1);
    block[0] = DcDifference(block[0], tags[i], predictors);
  }
  masks[count] = 0;
}

constexpr void Specialise(EntropyKernel& kernel) { kernel.tokenise = Tokenise<MaskBlocksSingly>; }

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // EXACTDCT_KERNELS_ENTROPY_NEON_INL_H_
