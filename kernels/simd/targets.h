// Our target for each of Highway's. The tests read it to learn which targets a build holds.
#ifndef EXACTDCT_KERNELS_SIMD_TARGETS_H_
#define EXACTDCT_KERNELS_SIMD_TARGETS_H_

#include <hwy/detect_targets.h>
#include <cstdint>
#include <optional>

#include "kernels/simd/target.h"

namespace exactdct {

// For one bit of HWY_TARGETS, which holds only those that kernels/CMakeLists.txt lists.
constexpr std::optional<Target> TargetOf(int64_t highway_target) {
  switch (highway_target) {
    case HWY_AVX3:
      return Target::kAvx512;
    case HWY_AVX2:
      return Target::kAvx2;
    case HWY_SSE4:
      return Target::kSse4;
#ifdef HWY_NEON_WITHOUT_AES  // since Highway 1.0.4
    case HWY_NEON_WITHOUT_AES:
#endif
    case HWY_NEON:
      return Target::kNeon;
    case HWY_WASM:
      return Target::kWasm;
    case HWY_SCALAR:
      return Target::kScalar;
    default:
      return std::nullopt;
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_TARGETS_H_
