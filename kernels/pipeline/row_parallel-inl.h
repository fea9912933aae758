// The paper's own architecture: a block's rows lie across 16-bit lanes, and go through an AI pass,
// the transpose buffer, an AI pass, and the FRS. A vector holds 1, 2 or 4 blocks, so a call with
// few blocks wastes little. With one lane there is nothing to waste, so the scalar target lacks
// this.
#if defined(EXACTDCT_KERNELS_PIPELINE_ROW_PARALLEL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_ROW_PARALLEL_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_ROW_PARALLEL_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_ROW_PARALLEL_INL_H_
#endif

#include <algorithm>
#include <array>

#include "kernels/frs/multiply-inl.h"
#include "kernels/frs/shift_add-inl.h"
#include "kernels/pipeline/kernel.h"
#include "kernels/pipeline/zigzag.h"
#include "kernels/rounding/quadrants-inl.h"
#include "kernels/rounding/settle-inl.h"
#include "kernels/simd/blocks-inl.h"
#include "kernels/simd/transpose-inl.h"
#include "kernels/transform/passes-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// The blocks that share vectors, between the passes and the FRS. Spare groups repeat the last
// block.
struct BlockGroups {
  // By form along the rows, with the forms down the columns in the lanes (WordOfForm). For deep
  // samples the second pass is yet to come, and these go by column.
  V16 words[8];
  std::array<uint8_t*, kGroups> out;
};

HWY_INLINE void RunPasses(const Tables& tables, V16* rows, V16* words) {
  LevelShiftedPass(rows, hn::Set(D16(), tables.level), rows);
  V16 forms[8];
  EXACTDCT_UNROLL
  for (size_t form = 0; form < 8; ++form) forms[WordOfForm(form)] = rows[form];
  Transpose8x8(forms, rows);
  if (HWY_LIKELY(tables.settings.bits <= kMaxBitsOfNarrowForms)) AiPass<1>(rows, rows);
  EXACTDCT_UNROLL
  for (size_t i = 0; i < 8; ++i) words[i] = rows[i];
}

// Eight values of the zigzag, from the rows that they draw on.
HWY_INLINE V32 ZigzagGroup(const V32* rows, size_t index) {
  alignas(64) static constexpr auto kShuffles = [] {
    std::array<std::array<uint8_t, sizeof(V32)>, 64> all{};
    for (size_t i = 0; i < 64; ++i) {
      for (size_t k = 0; k < sizeof(V32); ++k) all[i][k] = ZigzagByte(i % 8, i / 8 * 16 + k % 16);
    }
    return all;
  }();
  V32 values = hn::Zero(D32());
  EXACTDCT_UNROLL
  for (size_t row = 0; row < 8; ++row) {
    if ((kZigzagRows<8>[index] >> row & 1) == 0) continue;
    const V32 shuffle = hn::BitCast(D32(), hn::Load(D8(), kShuffles[8 * index + row].data()));
    values = hn::Or(values, hn::TableLookupBytesOr0(rows[row], shuffle));
  }
  return values;
}

HWY_INLINE void StoreQuantised(bool in_zigzag, const LaneEstimates& estimates,
                               std::array<uint8_t*, kGroups> out) {
  V32 rows[8];
  EXACTDCT_UNROLL
  for (size_t v = 0; v < 8; ++v) rows[v] = PairHighWords(estimates[2 * v], estimates[2 * v + 1]);
  if (in_zigzag) {
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 8; ++i) StoreGroups(ZigzagGroup(rows, i), out, 16 * i);
  } else {
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 8; ++i) StoreGroups(rows[i], out, 16 * i);
  }
}

HWY_NOINLINE inline void StoreFixedPoint(const LaneEstimates& estimates,
                                         const BlockGroups& blocks) {
  for (size_t v = 0; v < 8; ++v) {
    const auto row = Interleave<int32_t>(hn::ShiftRight<16>(estimates[2 * v]),
                                         hn::ShiftRight<16>(estimates[2 * v + 1]));
    StoreGroups(row[0], blocks.out, 32 * v);
    StoreGroups(row[1], blocks.out, 32 * v + 16);
  }
}

// Makes every estimate's high word its result. Returns how many were in doubt.
HWY_NOINLINE inline size_t Correct(const Tables& tables, const BlockGroups& blocks,
                                   LaneEstimates& estimates) {
  if (tables.settings.Truncates()) {
    for (V32& estimate : estimates) estimate = TurnTowardZero(estimate);
  }
  // A spare group is stored before the one that it repeats, so its doubts can stay.
  size_t groups = 1;
  while (groups < kGroups && blocks.out[groups] != blocks.out[groups - 1]) ++groups;
  return SettleDoubts(tables, blocks.words, groups, estimates);
}

template <class Policy, bool kHasDeadZone>
HWY_NOINLINE size_t ReconstructAndStore(const Tables& tables, const BlockGroups* blocks,
                                        const BlockGroups* end) {
  const Settings& settings = tables.settings;
  size_t doubts = 0;
  for (; blocks != end; ++blocks) {
    LaneEstimates estimates;
    const bool has_doubt = EstimateBlocks<Policy, kHasDeadZone>(tables, blocks->words, estimates);
    if (HWY_UNLIKELY(has_doubt || settings.Truncates())) {
      doubts += Correct(tables, *blocks, estimates);
    }
    if (HWY_LIKELY(settings.Quantises())) {
      StoreQuantised(settings.output == Output::kZigzag, estimates, blocks->out);
    } else {
      StoreFixedPoint(estimates, *blocks);
    }
  }
  return doubts;
}

// One loop over both stages would wait on its own latency, so the passes run some way ahead.
template <size_t kSampleBytes>
class RowParallel {
 public:
  explicit RowParallel(const Tables& tables) : tables_(tables) {}

  // The blocks of a strip from `first` on.
  HWY_INLINE void Add(const Strip& strip, size_t first) {
    const size_t whole = strip.width / 8;
    if (first < whole) AddWhole(strip, first, whole);
    if (HWY_UNLIKELY(strip.width % 8 != 0)) AddEdge(strip, whole);
  }

  HWY_INLINE Fallbacks Finish() {
    Flush();
    return {doubts_, doubts_};
  }

 private:
  HWY_INLINE void AddWhole(const Strip& strip, size_t first, size_t end) {
    const size_t output_bytes = tables_.settings.OutputBytes();
    for (; first < end; first += kGroups) {
      if (next_ == std::end(waiting_)) Flush();
      BlockGroups& blocks = *next_++;
      std::array<size_t, kGroups> offsets;
      EXACTDCT_UNROLL
      for (size_t group = 0; group < kGroups; ++group) {
        const size_t block = group == 0 ? first : std::min(first + group, end - 1);
        offsets[group] = block * strip.block_step;
        blocks.out[group] = strip.Out(block, output_bytes);
      }
      V16 rows[8];
      EXACTDCT_UNROLL
      for (size_t y = 0; y < 8; ++y) rows[y] = LoadBlockRows<kSampleBytes>(strip.rows[y], offsets);
      RunPasses(tables_, rows, blocks.words);
    }
  }

  HWY_NOINLINE void AddEdge(const Strip& strip, size_t block) {
    uint8_t samples[64 * kSampleBytes];
    strip.CopyBlock<kSampleBytes>(block, samples, 8 * kSampleBytes);
    Strip copy = {{}, 8, 0, strip.Out(block, tables_.settings.OutputBytes())};
    for (size_t y = 0; y < 8; ++y) copy.rows[y] = samples + 8 * kSampleBytes * y;
    AddWhole(copy, 0, 1);
  }

  HWY_INLINE void Flush() {
    static constexpr decltype(&ReconstructAndStore<ShiftAddFrs, false>) kStages[2][2] = {
        {ReconstructAndStore<ShiftAddFrs, false>, ReconstructAndStore<ShiftAddFrs, true>},
        {ReconstructAndStore<MultiplyFrs, false>, ReconstructAndStore<MultiplyFrs, true>}};
    const Settings& settings = tables_.settings;
    const auto stage = kStages[static_cast<size_t>(settings.estimator)][settings.dead_zone ? 1 : 0];
    doubts_ += stage(tables_, waiting_, next_);
    next_ = waiting_;
  }

  BlockGroups waiting_[8];
  BlockGroups* next_ = waiting_;
  const Tables& tables_;
  size_t doubts_ = 0;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // HWY_TARGET != HWY_SCALAR
#endif
