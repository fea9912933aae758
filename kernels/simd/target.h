// The instruction sets for which kernels are compiled.
#ifndef EXACTDCT_KERNELS_SIMD_TARGET_H_
#define EXACTDCT_KERNELS_SIMD_TARGET_H_

#include <array>
#include <cstdint>

namespace exactdct {

// In rising order. As caps, the 128-bit targets allow each other.
enum class Target : uint8_t {
  kScalar,
  kSse4,
  kNeon,
  kWasm,
  kAvx2,
  kAvx512Bw,  // Skylake's AVX-512
  kAvx512     // with VBMI2 and the other extensions of Ice Lake, which Zen 4 has too
};
inline constexpr std::array kTargetNames = {"scalar", "sse4",     "neon",  "wasm",
                                            "avx2",   "avx512bw", "avx512"};

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_TARGET_H_
