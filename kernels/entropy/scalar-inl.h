// The stage that the scalar target does in another way.
#ifndef EXACTDCT_KERNELS_ENTROPY_SCALAR_INL_H_
#define EXACTDCT_KERNELS_ENTROPY_SCALAR_INL_H_

#include <bit>

#include "kernels/entropy/tokens-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

HWY_INLINE size_t CompactSingly(const int16_t* blocks, const uint8_t* tags, const uint64_t* masks,
                                size_t count, int16_t* values, uint8_t* positions) {
  size_t n = 0;
  for (size_t i = 0; i < count; ++i) {
    for (uint64_t mask = masks[i]; mask != 0; mask &= mask - 1, ++n) {
      const int position = std::countr_zero(mask);
      values[n] = (blocks + 64 * i)[position];
      positions[n] = static_cast<uint8_t>((tags[i] & kTablePairBits) | position);
    }
  }
  return n;
}

constexpr void Specialise(EntropyKernel& kernel) {
  kernel.tokenise = Tokenise<MaskBlocks, CompactSingly>;
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // EXACTDCT_KERNELS_ENTROPY_SCALAR_INL_H_
