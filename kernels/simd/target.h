// The instruction sets for which kernels are compiled.
#ifndef EXACTDCT_KERNELS_SIMD_TARGET_H_
#define EXACTDCT_KERNELS_SIMD_TARGET_H_

#include <cstdint>

namespace exactdct {

// In rising order. As caps, the 128-bit targets allow each other.
enum class Target : uint8_t { kScalar, kSse4, kNeon, kWasm, kAvx2, kAvx512 };
inline constexpr const char* kTargetNames[] = {"scalar", "sse4", "neon", "wasm", "avx2", "avx512"};

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_TARGET_H_
