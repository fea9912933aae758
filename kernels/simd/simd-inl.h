// The vector types, and the arithmetic that Highway 1.0.3 lacks or guards more than we need.
// Intrinsics appear only in this folder.
//
// Each block has one 16-bit lane. In 32-bit lanes a batch is two halves: its even and odd lanes,
// or with NEON, which widens them in one instruction, its lower and upper lanes.
#if defined(EXACTDCT_KERNELS_SIMD_SIMD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_SIMD_INL_H_
#undef EXACTDCT_KERNELS_SIMD_SIMD_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_SIMD_INL_H_
#endif

#include <hwy/highway.h>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/simd/builtins.h"

// Forced inlining makes a sanitized build take twice as long to compile.
#ifdef EXACTDCT_SANITIZE
#undef HWY_INLINE
#define HWY_INLINE inline
#endif

// Whether the target being compiled is NEON, for which Highway has several names.
#define EXACTDCT_NEON (HWY_ARCH_ARM_A64 && HWY_TARGET != HWY_SCALAR)

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
#error "exactdct's error bounds assume IEEE arithmetic: compile it without -ffast-math"
#endif

namespace hn = hwy::HWY_NAMESPACE;

using D8 = hn::ScalableTag<uint8_t>;
using D16 = hn::ScalableTag<int16_t>;
using DU16 = hn::ScalableTag<uint16_t>;
using D32 = hn::ScalableTag<int32_t>;
using DU32 = hn::ScalableTag<uint32_t>;
using DU64 = hn::ScalableTag<uint64_t>;
using DFloat = hn::ScalableTag<float>;
using V16 = hn::Vec<D16>;
using V32 = hn::Vec<D32>;
using VFloat = hn::Vec<DFloat>;

inline constexpr size_t kBatchBlocks = hn::MaxLanes(D16());
inline constexpr size_t kHalfBlocks = hn::MaxLanes(D32());
inline constexpr size_t kHalves = kBatchBlocks / kHalfBlocks;  // 1 on the scalar target

// The lanes of one half, times 2^16.
HWY_INLINE V32 Widen(V16 v, size_t half) {
#if HWY_TARGET == HWY_SCALAR
  (void)half;
  return hn::ShiftLeft<16>(hn::PromoteTo(D32(), v));
#elif EXACTDCT_NEON
  return V32(half == 0 ? vshll_n_s16(vget_low_s16(v.raw), 16) : vshll_high_n_s16(v.raw, 16));
#else
  const V32 pairs = hn::BitCast(D32(), v);
  return half == 0 ? hn::ShiftLeft<16>(pairs) : hn::And(pairs, hn::Set(D32(), ~0xFFFF));
#endif
}

// One half of a vector in memory, loaded so that it is half 0 of `words`. It stands for that half
// widened, so that widening and a first shift can be one instruction.
#if EXACTDCT_NEON

struct LowWords {
  int16x4_t words;
};

HWY_INLINE LowWords LoadHalf(const V16* v, size_t half) {
  return {vld1_s16(reinterpret_cast<const int16_t*>(v) + kHalfBlocks * half)};
}

template <int kBits>
HWY_INLINE V32 ShiftRight(LowWords v) {
  return V32(vshll_n_s16(v.words, 16 - kBits));
}

HWY_INLINE V32 Widen(LowWords v) { return ShiftRight<0>(v); }

#else

struct LowWords {
  V16 words;
};

// Reads up to two bytes past `v`.
HWY_INLINE LowWords LoadHalf(const V16* v, size_t half) {
  V16 words = hn::LoadU(D16(), reinterpret_cast<const int16_t*>(v) + half);
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
  asm("" : "+v"(words.raw));  // or GCC loads it again for each use
#endif
  return {words};
}

HWY_INLINE V32 Widen(LowWords v) { return Widen(v.words, 0); }

// It loses no bits. On x86, shifts and conversions crowd two of the vector pipes, so this one goes
// through another, as a widening product with a power of two.
template <int kBits>
HWY_INLINE V32 ShiftRight(LowWords v) {
  static_assert(kBits >= 2 && kBits <= 16);
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
  const V16 power = hn::BitCast(D16(), hn::Set(D32(), 1 << (16 - kBits)));
  V32 unused = hn::Zero(D32());
  return hn::ReorderWidenMulAccumulate(D32(), v.words, power, hn::Zero(D32()), unused);
#else
  return hn::ShiftRight<kBits>(Widen(v));
#endif
}

#endif

// Widen with no branch, for a half that is not known at compile time.
HWY_INLINE V32 WidenEither(const V16& v, size_t half) {
#if HWY_TARGET == HWY_SCALAR
  return Widen(v, half);
#elif EXACTDCT_NEON
  return Widen(LoadHalf(&v, half));
#else
  return Widen(hn::BitCast(D16(), hn::ShiftLeftSame(hn::BitCast(D32(), v),
                                                    16 - 16 * static_cast<int>(half))),
               1);
#endif
}

// Rounds toward zero. Unlike ConvertTo, it spends nothing on values out of range.
HWY_INLINE V32 Truncate(VFloat v) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
  return V32{_mm512_cvttps_epi32(v.raw)};
#elif HWY_TARGET == HWY_AVX2
  return V32{_mm256_cvttps_epi32(v.raw)};
#elif HWY_TARGET == HWY_SSE4
  return V32{_mm_cvttps_epi32(v.raw)};
#elif HWY_TARGET == HWY_SCALAR
  return V32{static_cast<int32_t>(v.raw)};
#else
  return hn::ConvertTo(D32(), v);
#endif
}

// (v * multiplier + addend) >> shift in 64 bits, for v >= 0.
HWY_INLINE V32 MulAddShift(V32 v, uint32_t multiplier, uint64_t addend, int shift) {
  const auto lanes = hn::BitCast(DU32(), v);
  const auto factor = hn::Set(DU32(), multiplier);
  const auto rounding = hn::Set(DU64(), addend);
#if EXACTDCT_NEON
  const auto shifted = [&](uint64x2_t sum) HWY_ATTR {
    return hn::BitCast(D32(), hn::ShiftRightSame(hn::Vec<DU64>(sum), shift));
  };
  return hn::ConcatEven(
      D32(), shifted(vmlal_high_u32(rounding.raw, lanes.raw, factor.raw)),
      shifted(vmlal_u32(rounding.raw, vget_low_u32(lanes.raw), vget_low_u32(factor.raw))));
#elif HWY_TARGET == HWY_SCALAR
  return V32{
      static_cast<int32_t>(hn::ShiftRightSame(hn::MulEven(lanes, factor) + rounding, shift).raw)};
#else
  const auto even = hn::ShiftRightSame(hn::MulEven(lanes, factor) + rounding, shift);
  const auto odd_lanes = hn::BitCast(DU32(), hn::ShiftRight<32>(hn::BitCast(DU64(), v)));
  const auto odd = hn::ShiftRightSame(hn::MulEven(odd_lanes, factor) + rounding, shift);
  return hn::BitCast(D32(), hn::Or(even, hn::ShiftLeft<32>(odd)));
#endif
}

// Loads and stores with no demand on alignment, not even that of a lane.
template <class D>
HWY_INLINE hn::Vec<D> LoadAnywhere(D d, const uint8_t* from) {
#if HWY_TARGET == HWY_SCALAR
  hn::TFromD<D> lane;
  std::memcpy(&lane, from, sizeof(lane));
  return hn::Set(d, lane);
#else
  return hn::BitCast(d, hn::LoadU(D8(), from));
#endif
}

HWY_INLINE void StoreAnywhere(V32 v, uint8_t* to) {
#if HWY_TARGET == HWY_SCALAR
  std::memcpy(to, &v.raw, sizeof(v.raw));
#else
  hn::StoreU(hn::BitCast(D8(), v), D8(), to);
#endif
}

// The same pointer, which Arm then keeps in a register of its own. It loads and stores vectors in
// pairs only within 1 KiB of a register.
template <class T>
HWY_INLINE T* AsBase(T* pointer) {
#if EXACTDCT_NEON
  asm("" : "+r"(pointer));
#endif
  return pointer;
}

// The flow graphs use only +, -, ShiftLeft, ShiftRight and these three, so that the same code runs
// on vectors and, in analysis.h, on symbolic values.
template <int kBits>
HWY_INLINE constexpr int32_t ShiftLeft(int32_t v) {
  return v << kBits;
}
HWY_INLINE VFloat ToFloat(V32 v) { return hn::ConvertTo(DFloat(), v); }
HWY_INLINE VFloat ToFloat(LowWords v) { return ToFloat(Widen(v)); }
HWY_INLINE VFloat ToFloat(VFloat v) { return v; }
HWY_INLINE VFloat ScaleAdd(float k, VFloat x, VFloat y) {
  return hn::MulAdd(hn::Set(DFloat(), k), x, y);
}
template <int16_t kFraction>  // in units of 2^-15; rounds to nearest
HWY_INLINE V16 TimesFraction(V16 v) {
  return hn::MulFixedPoint15(v, hn::Set(D16(), kFraction));
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
