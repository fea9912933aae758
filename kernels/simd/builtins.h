// The compiler's built-ins, for GCC and Clang. Another compiler needs another version of this file.
#ifndef EXACTDCT_KERNELS_SIMD_BUILTINS_H_
#define EXACTDCT_KERNELS_SIMD_BUILTINS_H_

#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/target.h"

// For short loops over registers. HWY_UNROLL does nothing with GCC.
#define EXACTDCT_UNROLL _Pragma("GCC unroll 16")
// For loops whose body is too long for that.
#define EXACTDCT_UNROLL_A_LITTLE _Pragma("GCC unroll 4")

namespace exactdct {

#ifdef __aarch64__
inline constexpr bool kIsArm = true;
#else
inline constexpr bool kIsArm = false;
#endif

// Always inlined, since GCC may drop a call to a function that does nothing but prefetch.
[[gnu::always_inline]] inline void PrefetchToRead(const void* address, size_t ahead) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not go past its array
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(address) + ahead));
}
[[gnu::always_inline]] inline void PrefetchToWrite(const void* address) {
  __builtin_prefetch(address, 1);
}

// Both return false if the result does not fit.
[[nodiscard]] constexpr bool CheckedMultiply(size_t a, size_t b, size_t* product) {
  return !__builtin_mul_overflow(a, b, product);
}
[[nodiscard]] constexpr bool CheckedAdd(size_t a, size_t b, size_t* sum) {
  return !__builtin_add_overflow(a, b, sum);
}

// The word whose bytes in memory are those of `value`, most significant first.
[[gnu::always_inline]] constexpr uint64_t ToBigEndian(uint64_t value) {
  return std::endian::native == std::endian::big ? value : __builtin_bswap64(value);
}

// The best x86 target that the CPU and the operating system run.
inline Target DetectX86() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2")) return Target::kScalar;
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  if (!avx2) return Target::kSse4;
  const bool avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw");
  if (!avx512) return Target::kAvx2;
  const bool vbmi2 =
      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2") &&
      __builtin_cpu_supports("avx512bitalg") && __builtin_cpu_supports("avx512vpopcntdq");
  return vbmi2 ? Target::kAvx512 : Target::kAvx512Bw;
#else
  return Target::kScalar;
#endif
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_SIMD_BUILTINS_H_
