// Gathers the blocks of strips into batches. A batch is four segments, each a run of adjacent
// blocks that is read where it lies.
#if defined(EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#endif

#include <algorithm>
#include <array>
#include <span>

#include "kernels/pipeline/kernel.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

inline constexpr size_t kSegments = std::min<size_t>(kBatchBlocks, 4);
inline constexpr size_t kSegmentBlocks = kBatchBlocks / kSegments;

struct Segment {
  const uint8_t* const* rows;
  size_t offset;  // bytes into each row
};

struct Batch {
  alignas(64) std::array<uint64_t, kBatchBlocks> out;  // addresses, by segment and then block
  std::array<Segment, kSegments> segments;
  size_t halves = kHalves;  // in use: the first two segments make the first half

  // NOLINTNEXTLINE(performance-no-int-to-ptr): addresses are made a vector at a time
  uint8_t* Out(size_t block) const { return reinterpret_cast<uint8_t*>(out[block]); }
};

// Which block of a batch is in a lane of one half. simd/gather-inl.h has the diagram.
constexpr size_t BlockInLane(size_t half, size_t lane) {
  if (EXACTDCT_NEON) return kHalfBlocks * half + lane;
  return (2 * half + lane % 2) * kSegmentBlocks + lane / 2;
}

template <size_t kSampleBytes>
HWY_INLINE size_t SegmentsIn(const Strip& strip) {
  const bool are_adjacent = kSegmentBlocks == 1 || strip.block_step == 8 * kSampleBytes;
  return are_adjacent ? strip.width / (8 * kSegmentBlocks) : 0;
}

template <size_t kSampleBytes>
HWY_INLINE size_t FullBatchesIn(std::span<const Strip> strips) {
  size_t segments = 0;
  for (const Strip& strip : strips) segments += SegmentsIn<kSampleBytes>(strip);
  return segments / kSegments;
}

// Calls run(batch) for every full batch, and rest.Add(strip, first) for what each strip has left.
template <size_t kSampleBytes, class Run, class Rest>
HWY_INLINE void RunFullBatches(std::span<const Strip> strips, size_t output_bytes, Run run,
                               Rest& rest) {
  const DU64 d;
  static_assert(hn::MaxLanes(d) == kSegmentBlocks);
  uint64_t offsets[kSegmentBlocks];
  for (size_t i = 0; i < kSegmentBlocks; ++i) offsets[i] = i * output_bytes;
  Batch batch;
  size_t placed = 0, left = kSegments * FullBatchesIn<kSampleBytes>(strips);
  for (const Strip& strip : strips) {
    const size_t segments = std::min(SegmentsIn<kSampleBytes>(strip), left);
    left -= segments;
    for (size_t first = 0; first < segments * kSegmentBlocks; first += kSegmentBlocks) {
      const auto places =
          strip.places != nullptr
              ? hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint32_t, DU64>(), strip.places + first))
              : hn::Set(d, first * output_bytes) + hn::LoadU(d, offsets);
      hn::Store(hn::Set(d, reinterpret_cast<uintptr_t>(strip.out)) + places, d,
                &batch.out[placed * kSegmentBlocks]);
      batch.segments[placed] = {strip.rows.data(), first * strip.block_step};
      placed = (placed + 1) % kSegments;
      if (placed == 0) run(batch);
    }
    rest.Add(strip, segments * kSegmentBlocks);
  }
}

// What fills no batch, for plans that the row-parallel kernel does not serve: copies of any blocks,
// side by side.
template <size_t kSampleBytes, class Run>
class PaddedBatches {
 public:
  PaddedBatches(size_t output_bytes, Run run) : output_bytes_(output_bytes), run_(run) {
    for (size_t y = 0; y < 8; ++y) rows_[y] = samples_ + y * kStride;
    for (size_t i = 0; i < kSegments; ++i) {
      batch_.segments[i] = {rows_, i * kSegmentBlocks * kRowBytes};
    }
  }

  void Add(const Strip& strip, size_t first) {
    for (size_t block = first; block < strip.Blocks(); ++block) {
      strip.CopyBlock<kSampleBytes>(block, samples_ + count_ % kBatchBlocks * kRowBytes, kStride);
      batch_.out[count_] = reinterpret_cast<uintptr_t>(strip.Out(block, output_bytes_));
      count_ = (count_ + 1) % kBatchBlocks;
      if (count_ == 0) run_(batch_);
    }
  }

  void Finish() {
    if (kBatchBlocks == 1 || count_ == 0) return;
    // Zero is in range at every depth, and never in doubt.
    for (size_t y = 0; y < 8; ++y) {
      std::fill(samples_ + y * kStride + count_ * kRowBytes, samples_ + (y + 1) * kStride,
                uint8_t{0});
    }
    std::fill(batch_.out.begin() + count_, batch_.out.end(),
              reinterpret_cast<uintptr_t>(unwanted_));
    if (count_ <= kHalfBlocks) batch_.halves = 1;
    run_(batch_);
  }

 private:
  static constexpr size_t kRowBytes = 8 * kSampleBytes, kStride = kBatchBlocks * kRowBytes;

  Batch batch_;
  alignas(64) uint8_t samples_[8 * kStride];
  alignas(64) uint8_t unwanted_[64 * 4 * sizeof(int32_t)];  // the output of empty lanes
  const uint8_t* rows_[8];
  size_t output_bytes_, count_ = 0;
  Run run_;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
