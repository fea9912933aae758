// Gathers the blocks of any strips into full batches.
//
// A batch is four segments, each a run of adjacent blocks that is read where it lies. Blocks that
// make no whole segment (edges, narrow pictures, packed blocks) are first copied side by side.
#if defined(EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_BATCH_INL_H_
#endif

#include <algorithm>
#include <array>
#include <cstring>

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

// Which block of a batch is in a lane of one half. load-inl.h has the diagram.
constexpr size_t BlockInLane(size_t half, size_t lane) {
  if (EXACTDCT_NEON) return kHalfBlocks * half + lane;
  return (2 * half + lane % 2) * kSegmentBlocks + lane / 2;
}

// Calls run(batch) until every block that it was given is done.
template <size_t kSampleBytes, class Run>
class Batcher {
 public:
  Batcher(size_t output_bytes, Run run) : output_bytes_(output_bytes), run_(run) {
    for (size_t i = 0; i < kSegmentBlocks; ++i) offsets_[i] = i * output_bytes;
  }

  void Add(const Strip& strip) {
    const size_t blocks = (strip.width + 7) / 8;
    const size_t in_place = strip.block_step == kRowBytes ? strip.width / 8 : 0;
    const auto out_of = [&](size_t first) HWY_ATTR {
      const Addresses places =
          strip.places != nullptr
              ? hn::PromoteTo(DU64(), hn::LoadU(hn::Rebind<uint32_t, DU64>(), strip.places + first))
              : hn::Set(DU64(), first * output_bytes_) + hn::LoadU(DU64(), offsets_.data());
      return hn::Set(DU64(), Address(strip.out)) + places;
    };
    size_t block = 0;
    while (segments_ == 0 && block + kBatchBlocks <= in_place) {  // with no counting of segments
      EXACTDCT_UNROLL
      for (size_t i = 0; i < kSegments; ++i, block += kSegmentBlocks) {
        Place(i, {strip.rows.data(), block * kRowBytes}, out_of(block));
      }
      run_(batch_);
    }
    for (; block + kSegmentBlocks <= in_place; block += kSegmentBlocks) {
      Push({strip.rows.data(), block * kRowBytes}, out_of(block));
    }
    for (; block < blocks; ++block) Copy(strip, block);
  }

  void Finish() {
    if (copied_ != 0) PushCopies();
    if (segments_ <= 2) batch_.halves = 1;
    while (segments_ != 0) Push({kZeroRows.data(), 0}, hn::Set(DU64(), Address(unwanted_)));
  }

 private:
  using Addresses = hn::Vec<DU64>;
  static_assert(hn::MaxLanes(DU64()) == kSegmentBlocks);
  static uint64_t Address(const uint8_t* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

  static constexpr size_t kRowBytes = 8 * kSampleBytes;
  // Zero is in range at every depth, and never in doubt.
  static constexpr uint8_t kZeros[kSegmentBlocks * kRowBytes] = {};
  static constexpr std::array<const uint8_t*, 8> kZeroRows = {kZeros, kZeros, kZeros, kZeros,
                                                              kZeros, kZeros, kZeros, kZeros};
  struct Copies {
    alignas(64) uint8_t samples[8][kSegmentBlocks * kRowBytes];
    std::array<const uint8_t*, 8> rows;
  };

  HWY_INLINE void Place(size_t i, Segment segment, Addresses out) {
    batch_.segments[i] = segment;
    hn::Store(out, DU64(), &batch_.out[i * kSegmentBlocks]);
  }

  HWY_INLINE void Push(Segment segment, Addresses out) {
    Place(segments_, segment, out);
    if (++segments_ == kSegments) {
      run_(batch_);
      segments_ = 0;
    }
  }

  void Copy(const Strip& strip, size_t block) {
    Copies& copies = copies_[open_];
    if (copied_ == 0) {
      std::memset(copies.samples, 0, sizeof(copies.samples));
      copies_out_.fill(Address(unwanted_));
    }
    const size_t last = std::min<size_t>(strip.width - 8 * block, 8) - 1;
    for (size_t y = 0; y < 8; ++y) {
      const uint8_t* from = strip.rows[y] + block * strip.block_step;
      uint8_t* to = copies.samples[y] + copied_ * kRowBytes;
      if (last == 7) {
        std::memcpy(to, from, kRowBytes);
        continue;
      }
      for (size_t x = 0; x < 8; ++x) {
        std::memcpy(to + x * kSampleBytes, from + std::min(x, last) * kSampleBytes, kSampleBytes);
      }
    }
    copies_out_[copied_] = Address(
        strip.out + (strip.places != nullptr ? strip.places[block] : block * output_bytes_));
    if (++copied_ == kSegmentBlocks) PushCopies();
  }

  void PushCopies() {
    Copies& copies = copies_[open_];
    for (size_t y = 0; y < 8; ++y) copies.rows[y] = copies.samples[y];
    Push({copies.rows.data(), 0}, hn::LoadU(DU64(), copies_out_.data()));
    copied_ = 0;
    open_ = (open_ + 1) % kSegments;
  }

  Batch batch_;
  // A ring: while one is open, fewer than kSegments others wait in the batch.
  std::array<Copies, kSegments> copies_;
  alignas(64) uint8_t unwanted_[64 * 4 * sizeof(int32_t)];  // the output of empty lanes
  std::array<uint64_t, kSegmentBlocks> copies_out_, offsets_;
  size_t output_bytes_;
  size_t segments_ = 0, open_ = 0, copied_ = 0;
  Run run_;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
