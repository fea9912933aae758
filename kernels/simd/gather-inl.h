// From a row of four segments of blocks to vectors that hold one sample of every block.
#if defined(EXACTDCT_KERNELS_SIMD_GATHER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_GATHER_INL_H_
#undef EXACTDCT_KERNELS_SIMD_GATHER_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_GATHER_INL_H_
#endif

#include <array>

#include "kernels/simd/neon-inl.h"
#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

#if EXACTDCT_NEON

// NEON widens bytes as it adds them.
using GatheredBytes = ByteLanes;

// Blocks stay in their order, A a B b C c D d. Each segment holds two, of four words each:
//
//   in       A0 A1 A2 A3 a0 a1 a2 a3     and so for B, C and D
//   round 1  A0 A2 a0 a2 B0 B2 b0 b2     and so for words 1 and 3, and for CD
//   round 2  A0 a0 B0 b0 C0 c0 D0 d0     and so for words 1, 2 and 3
template <class Lane = int16_t>
HWY_INLINE std::array<V32, 4> GatherWords(const std::array<V32, 4>& segments) {
  const auto ab = Deal<Lane>(segments[0], segments[1]), cd = Deal<Lane>(segments[2], segments[3]);
  auto even = Deal<Lane>(ab[0], cd[0]), odd = Deal<Lane>(ab[1], cd[1]);
  return {even[0], odd[0], even[1], odd[1]};
}

// With bytes, those rounds leave samples i and i + 4 side by side, and a third parts them. The pass
// adds x[i] to x[7 - i], so those take the same half of a vector:
//
//   round 2  A0 A4 a0 a4 ... d0 d4       and so for 1 and 5, 2 and 6, 3 and 7
//   round 3  A0 a0 ... d0 A1 a1 ... d1   and so for 4 and 5, 3 and 2, 7 and 6
HWY_INLINE void GatherBytes(const std::array<V32, 4>& segments, ByteLanes* x) {
  auto pairs = GatherWords<uint8_t>(segments);
  auto rising = Deal<uint8_t>(pairs[0], pairs[1]), falling = Deal<uint8_t>(pairs[3], pairs[2]);
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    const size_t side = i / 2, half = i % 2;
    x[4 * side + half] = {rising[side], half == 1};
    x[4 * side + 3 - half] = {falling[side], half == 1};
  }
}

#else

using GatheredBytes = V16;

// Each 128-bit group of a segment A, B, C or D holds two blocks (A and a) of four words each:
//
//   in       A0 A1 A2 A3 a0 a1 a2 a3     and so for B, C and D
//   round 1  A0 C0 A1 C1 A2 C2 A3 C3     and so for ac, BD and bd
//   round 2  A0 C0 B0 D0 A1 C1 B1 D1     and so for words 2 and 3, and for acbd
//   round 3  A0 C0 B0 D0 a0 c0 b0 d0     and so for words 1, 2 and 3
HWY_INLINE std::array<V32, 4> GatherWords(const std::array<V32, 4>& segments) {
  const auto ac = Interleave<int16_t>(segments[0], segments[2]);
  const auto bd = Interleave<int16_t>(segments[1], segments[3]);
  const auto first = Interleave<int32_t>(ac[0], bd[0]), second = Interleave<int32_t>(ac[1], bd[1]);
  // Not const: GCC 12 copies a const vector through the stack.
  auto low = Interleave<int64_t>(first[0], second[0]);
  auto high = Interleave<int64_t>(first[1], second[1]);
  return {low[0], low[1], high[0], high[1]};
}

// A word is two samples.
HWY_INLINE void GatherBytes(const std::array<V32, 4>& segments, V16* x) {
  const std::array<V32, 4> words = GatherWords(segments);
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    x[2 * i] = hn::And(hn::BitCast(D16(), words[i]), hn::Set(D16(), 0xFF));
    x[2 * i + 1] = hn::BitCast(D16(), hn::ShiftRight<8>(hn::BitCast(DU16(), words[i])));
  }
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET != HWY_SCALAR
#endif
