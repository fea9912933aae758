// From one vector for each coefficient back to one array for each block.
#if defined(EXACTDCT_KERNELS_PIPELINE_STORE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_STORE_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_STORE_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_STORE_INL_H_
#endif

#include <array>

#include "kernels/pipeline/batch-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Asks for one block's int16_t output, counting round the batch. Spread over the FRS, these
// requests hide the stores' cache misses; made all at once, they stall.
HWY_INLINE void PrefetchOutput(const Batch& batch, size_t block) {
  PrefetchToWrite(batch.Out(block % kBatchBlocks));
  PrefetchToWrite(batch.Out(block % kBatchBlocks) + 64);
}

// Arm stores two vectors with one instruction.
inline constexpr size_t kSquaresAtOnce = EXACTDCT_NEON ? 2 : 1;
inline constexpr size_t kWordsAtOnce = kSquaresAtOnce * kHalfBlocks;

// The block in lane i gets lane i of word(first), of word(first + 1), and so on.
template <class Word>
HWY_INLINE void StoreSquares(const Word& word, size_t first, const Batch& batch, size_t half) {
  std::array<Square, kSquaresAtOnce> squares;
  EXACTDCT_UNROLL
  for (size_t i = 0; i < kWordsAtOnce; ++i) {
    squares[i / kHalfBlocks][i % kHalfBlocks] = word(first + i);
  }
  EXACTDCT_UNROLL
  for (Square& square : squares) Transpose(square);
  EXACTDCT_UNROLL
  for (size_t lane = 0; lane < kHalfBlocks; ++lane) {
    uint8_t* const out = batch.Out(BlockInLane(half, lane)) + first * sizeof(int32_t);
    EXACTDCT_UNROLL
    for (size_t i = 0; i < kSquaresAtOnce; ++i) {
      StoreAnywhere(squares[i][lane], out + i * sizeof(V32));
    }
  }
}

// Stores word(0) to word(kCount - 1) of every block in one half.
template <size_t kCount, class Word>
HWY_INLINE void StoreWords(const Batch& batch, size_t half, const Word& word) {
  if constexpr (kCount <= 32) {  // worth unrolling, which makes each word's slot a constant
    EXACTDCT_UNROLL
    for (size_t i = 0; i < kCount; i += kWordsAtOnce) StoreSquares(word, i, batch, half);
  } else {
    for (size_t i = 0; i < kCount; i += kWordsAtOnce) StoreSquares(word, i, batch, half);
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
