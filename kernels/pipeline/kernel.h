// The kernels as the runtime sees them: one set for each instruction set.
#ifndef EXACTDCT_KERNELS_PIPELINE_KERNEL_H_
#define EXACTDCT_KERNELS_PIPELINE_KERNEL_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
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
  // Of each block, in bytes from `out`, and all different. Null if the blocks go in turn.
  const uint32_t* places = nullptr;

  size_t Blocks() const { return (width + 7) / 8; }
  uint8_t* Out(size_t block, size_t output_bytes) const {
    return out + (places != nullptr ? places[block] : block * output_bytes);
  }

  template <size_t kSampleBytes>
  void CopyBlock(size_t block, uint8_t* to, size_t stride) const {
    const size_t last = std::min<size_t>(width - 8 * block, 8) - 1;
    for (size_t y = 0; y < 8; ++y, to += stride) {
      const uint8_t* from = rows[y] + block * block_step;
      if (last == 7) {
        std::memcpy(to, from, 8 * kSampleBytes);
        continue;
      }
      for (size_t x = 0; x < 8; ++x) {
        std::memcpy(to + x * kSampleBytes, from + std::min(x, last) * kSampleBytes, kSampleBytes);
      }
    }
  }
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
