// The paper's input decimator: from rows of samples to one vector for each position in the block.
#if defined(EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/pipeline/batch-inl.h"
#include "kernels/rounding/tables.h"
#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Row y of every block of a batch, as x[0] to x[7].
template <size_t kSampleBytes>
HWY_INLINE void LoadRow(const Batch& batch, size_t y, V16* x);

#if HWY_TARGET == HWY_SCALAR

template <size_t kSampleBytes>
HWY_INLINE void LoadRow(const Batch& batch, size_t y, V16* x) {
  std::conditional_t<kSampleBytes == 1, uint8_t, int16_t> samples[8];
  std::memcpy(samples, batch.segments[0].rows[y] + batch.segments[0].offset, sizeof(samples));
  for (size_t i = 0; i < 8; ++i) x[i] = hn::Set(D16(), samples[i]);
}

#else

// A row of MCUs is read as up to 32 streams at once, too many for some CPUs to follow unaided.
inline constexpr size_t kReadAhead = 256;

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

template <size_t kSampleBytes>
HWY_INLINE void LoadRow(const Batch& batch, size_t y, V16* x) {
  std::array<V32, 4> left, right;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    const uint8_t* row = batch.segments[i].rows[y] + batch.segments[i].offset;
    left[i] = LoadAnywhere(D32(), row);
    if (i * sizeof(V32) * kSampleBytes % 64 == 0) PrefetchToRead(row, kReadAhead);
    if constexpr (kSampleBytes == 2) {
      // A group holds one block. Pair the left halves of two blocks, and their right halves.
      const auto blocks = DealGroups(left[i], LoadAnywhere(D32(), row + sizeof(V32)));
      const auto halves = Interleave<int64_t>(blocks[0], blocks[1]);
      left[i] = halves[0];
      right[i] = halves[1];
    }
  }
  left = GatherWords(left);
  if constexpr (kSampleBytes == 2) right = GatherWords(right);
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 4; ++i) {
    if constexpr (kSampleBytes == 2) {
      x[i] = hn::BitCast(D16(), left[i]);
      x[i + 4] = hn::BitCast(D16(), right[i]);
    } else {  // a word is two samples
      x[2 * i] = hn::And(hn::BitCast(D16(), left[i]), hn::Set(D16(), 0xFF));
      x[2 * i + 1] = hn::BitCast(D16(), hn::ShiftRight<8>(hn::BitCast(DU16(), left[i])));
    }
  }
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
