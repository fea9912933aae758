// The targets that a build holds.
#ifndef EXACTDCT_KERNELS_SIMD_TARGETS_H_
#define EXACTDCT_KERNELS_SIMD_TARGETS_H_

#include <hwy/detect_targets.h>

#include "kernels/simd/target.h"

namespace exactdct {

// HWY_TARGETS holds only those that kernels/CMakeLists.txt lists.
constexpr bool IsCompiled(Target target) {
  switch (target) {
    case Target::kScalar:
      return true;
    case Target::kSse4:
      return (HWY_TARGETS & HWY_SSE4) != 0;
    case Target::kNeon:
      return HWY_ARCH_ARM_A64 && HWY_TARGETS != HWY_SCALAR;
    case Target::kWasm:
      return (HWY_TARGETS & HWY_WASM) != 0;
    case Target::kAvx2:
      return (HWY_TARGETS & HWY_AVX2) != 0;
    default:
      return (HWY_TARGETS & HWY_AVX3) != 0;
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_TARGETS_H_
