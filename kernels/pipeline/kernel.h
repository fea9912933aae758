// The kernels as the runtime sees them: one set for each instruction set.
#ifndef EXACTDCT_KERNELS_PIPELINE_KERNEL_H_
#define EXACTDCT_KERNELS_PIPELINE_KERNEL_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/rounding/tables.h"
#include "kernels/simd/target.h"

namespace exactdct {

// Eight rows of samples, and where their blocks go. The last column is replicated to fill a block.
struct Strip {
  std::array<const uint8_t*, 8> rows;
  size_t width;       // in samples
  size_t block_step;  // bytes from one block to the next, along a row
  uint8_t* out;
  const uint32_t* places = nullptr;  // of each block, in bytes from `out`; null if they are in turn
};

struct Kernel {
  Target target;
  // Blocks of different strips share vectors, so one call for many strips beats many calls.
  Fallbacks (*transform)(const Tables& tables, std::span<const Strip> strips);
  // Whether `count` samples are all in the range that the settings declare.
  bool (*in_range)(const Settings& settings, const uint8_t* samples, size_t count);
};

// The best kernel that this CPU runs, up to `cap`.
const Kernel& BestKernel(Target cap);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_PIPELINE_KERNEL_H_
