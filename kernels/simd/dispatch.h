// From a target to the code compiled for it. Include this after hwy/foreach_target.h.
#ifndef EXACTDCT_KERNELS_SIMD_DISPATCH_H_
#define EXACTDCT_KERNELS_SIMD_DISPATCH_H_

#include <hwy/highway.h>
#include <array>
#include <cstddef>

#include "kernels/simd/target.h"

// Elsewhere than on x86 the one vector target is the baseline, which has several names on Arm.
#if HWY_ARCH_X86
#define EXACTDCT_CHOOSE_128_BITS(name) HWY_CHOOSE_SSE4(name)
#else
#define EXACTDCT_CHOOSE_128_BITS(name) &HWY_NAMESPACE::name
#endif

// The constant `name` of `target`, or of the best target below it that this file is compiled for.
#define EXACTDCT_DISPATCH(target, name)                                                     \
  ::exactdct::BestCompiled<decltype(HWY_NAMESPACE::name)>(                                  \
      target, {HWY_CHOOSE_FALLBACK(name), EXACTDCT_CHOOSE_128_BITS(name), nullptr, nullptr, \
               HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name), HWY_CHOOSE_AVX3_DL(name)})

namespace exactdct {

template <class T>
T& BestCompiled(Target target, const std::array<T*, kTargetNames.size()>& by_target) {
  auto i = static_cast<size_t>(target);
  while (by_target[i] == nullptr) --i;
  return *by_target[i];
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_DISPATCH_H_
