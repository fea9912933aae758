// The paper's input decimator: from rows of samples to one vector for each position in the block.
#if defined(EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_LOAD_INL_H_
#endif

#include <array>
#include <cstring>
#include <type_traits>

#include "kernels/pipeline/batch-inl.h"
#include "kernels/rounding/tables.h"
#include "kernels/simd/gather-inl.h"
#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// LoadRow gives row y of every block of a batch, as x[0] to x[7].
#if HWY_TARGET == HWY_SCALAR

template <size_t kSampleBytes>
using Samples = V16;

template <size_t kSampleBytes>
HWY_INLINE void LoadRow(const Batch& batch, size_t y, Samples<kSampleBytes>* x) {
  std::conditional_t<kSampleBytes == 1, uint8_t, int16_t> samples[8];
  std::memcpy(samples, batch.segments[0].rows[y] + batch.segments[0].offset, sizeof(samples));
  for (size_t i = 0; i < 8; ++i) x[i] = hn::Set(D16(), samples[i]);
}

#else

template <size_t kSampleBytes>
using Samples = std::conditional_t<kSampleBytes == 1, GatheredBytes, V16>;

// A row of MCUs is read as up to 32 streams at once, too many for some CPUs to follow unaided.
inline constexpr size_t kReadAhead = 256;

template <size_t kSampleBytes>
HWY_INLINE void LoadRow(const Batch& batch, size_t y, Samples<kSampleBytes>* x) {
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
  if constexpr (kSampleBytes == 1) {
    GatherBytes(left, x);
  } else {
    left = GatherWords(left);
    right = GatherWords(right);
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 4; ++i) {
      x[i] = hn::BitCast(D16(), left[i]);
      x[i + 4] = hn::BitCast(D16(), right[i]);
    }
  }
}

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
