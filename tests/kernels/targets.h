#ifndef EXACTDCT_TESTS_KERNELS_TARGETS_H_
#define EXACTDCT_TESTS_KERNELS_TARGETS_H_

#include <iterator>
#include <vector>

#include "kernels/pipeline/kernel.h"

namespace exactdct {

// Those that this CPU runs.
inline std::vector<Target> KernelTargets() {
  std::vector<Target> targets;
  for (size_t i = 0; i < std::size(kTargetNames); ++i) {
    const auto target = static_cast<Target>(i);
    if (BestKernel(target).target == target) targets.push_back(target);
  }
  return targets;
}

inline const char* NameOf(Target target) { return kTargetNames[static_cast<size_t>(target)]; }

}  // namespace exactdct

#endif  // EXACTDCT_TESTS_KERNELS_TARGETS_H_
