// What the stages hand to one another, for one batch.
#if defined(EXACTDCT_KERNELS_TRANSFORM_WORKSPACE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_TRANSFORM_WORKSPACE_INL_H_
#undef EXACTDCT_KERNELS_TRANSFORM_WORKSPACE_INL_H_
#else
#define EXACTDCT_KERNELS_TRANSFORM_WORKSPACE_INL_H_
#endif

#include <array>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// 64 values for every block, in 16-bit lanes.
struct Narrow {
  V16 value[64 + 1];  // Slot reads into the spare one
  HWY_INLINE V32 Get(size_t half, size_t i) const { return Widen(value[i], half); }
  HWY_INLINE LowWords Slot(size_t half, size_t i) const { return LoadHalf(value + i, half); }
  HWY_INLINE V32 GetEither(size_t half, size_t i) const { return WidenEither(value[i], half); }
};

// The same in 32-bit lanes, scaled as Settings::Excess says.
struct Broad {
  V32 value[kHalves][64];
  HWY_INLINE V32 Get(size_t half, size_t i) const { return value[half][i]; }
  HWY_INLINE V32 Slot(size_t half, size_t i) const { return value[half][i]; }
  HWY_INLINE V32 GetEither(size_t half, size_t i) const { return value[half][i]; }
};

// By slot. If Tables::estimates, a result is the high word of its lane; else all of it.
using Results = V32[kHalves][64];

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
