// The symbols of a progressive DC scan (T.81 G.1.2.1), from each component's DC values.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_DC_SCAN_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_DC_SCAN_H_

#include <algorithm>
#include <array>

#include "runtime/encoder/scans/dummy_blocks.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

// One component's DC values, with those of the dummy blocks that an interleaved scan has.
class DcPlane {
 public:
  [[nodiscard]] bool Init(const Memory& memory, const Frame& frame, size_t component) {
    h_samp_ = frame.components[component].h_samp;
    v_samp_ = frame.components[component].v_samp;
    width_in_blocks_ = frame.WidthInBlocks(component);
    height_in_blocks_ = frame.HeightInBlocks(component);
    mcus_per_row_ = frame.McusPerRow();
    values_ = memory.New<int16_t>(Stride() * frame.ImcuRows() * v_samp_);
    return values_ != nullptr;
  }

  int16_t* BlockRow(size_t y) const {
    EXACTDCT_CHECK(y < RoundUp(height_in_blocks_, v_samp_));
    return values_ + y * Stride();
  }

  // Once the iMCU row's real blocks are there.
  void FinishImcuRow(size_t imcu_row) const {
    AddDummyBlocks<1>({.blocks = BlockRow(imcu_row * v_samp_),
                       .row_step = Stride(),
                       .mcu_step = h_samp_,
                       .mcu_width = h_samp_,
                       .mcu_height = v_samp_,
                       .mcus = mcus_per_row_,
                       .real_columns = width_in_blocks_,
                       .real_rows = height_in_blocks_ - imcu_row * v_samp_});
  }

 private:
  size_t Stride() const { return mcus_per_row_ * h_samp_; }

  int16_t* values_;  // row by row, for whole MCUs of all the components
  size_t h_samp_, v_samp_, mcus_per_row_;
  size_t width_in_blocks_, height_in_blocks_;  // without dummy blocks
};

using DcPlanes = std::array<DcPlane, kMaxComponents>;

// A chunk has one value for each block, and those of the MCU before it.
inline constexpr size_t kMaxDcChunkValues = kMaxChunkBlocks + kMaxBlocksInMcu;

// Serves one range of iMCU rows.
template <class Output>
class DcScanCoder {
 public:
  DcScanCoder(const EntropyKernel& kernel, const ScanLayout& layout, const ScanParams& params,
              Worker& worker, Output& output)
      : kernel_(kernel),
        layout_(layout),
        params_(params),
        worker_(worker),
        output_(output),
        before_(worker.blocks),
        values_(before_ + layout.blocks_in_mcu) {
    EXACTDCT_CHECK(layout.blocks_in_mcu + layout.ChunkBlocks() <= worker.capacity);
  }

  void Code(const DcPlanes& planes, size_t begin, size_t end) {
    for (size_t i = 0; i < layout_.ChunkBlocks(); ++i) {
      worker_.tokens.positions[i] = layout_.tags[i] & BlockTag(kMaxTablePairs - 1, 0);
    }
    const size_t mcus = layout_.mcus_per_row, first_mcu_row = layout_.FirstMcuRow(begin);
    begin == 0 ? ClearPredictors() : Collect(planes, {first_mcu_row - 1, mcus - 1, 1}, before_);

    const auto code_part = [&](const McuRange& part, bool restarts) {
      if (restarts) {
        output_.Restart();
        ClearPredictors();
      }
      Collect(planes, part, values_);
      const size_t count = part.count * layout_.blocks_in_mcu;
      params_.ah == 0 ? CodeDifferences(count) : CodeLowestBits(count);
    };
    for (size_t mcu_row = first_mcu_row; mcu_row < layout_.FirstMcuRow(end); ++mcu_row) {
      for (size_t first = 0; first < mcus; first += layout_.chunk_mcus) {
        layout_.SplitAtRestarts({mcu_row, first, std::min(layout_.chunk_mcus, mcus - first)},
                                code_part);
      }
    }
  }

 private:
  void ClearPredictors() { std::fill_n(before_, layout_.blocks_in_mcu, int16_t{0}); }

  // The values of some MCUs, in the scan's order and shifted.
  void Collect(const DcPlanes& planes, const McuRange mcus, int16_t* out) const {
    const int shift = params_.al;
    for (const ScanComponent& in_scan : layout_.Components()) {
      for (size_t y = 0; y < in_scan.mcu_height; ++y) {
        const int16_t* from = planes[in_scan.index].BlockRow(mcus.mcu_row * in_scan.mcu_height + y);
        for (size_t x = 0; x < in_scan.mcu_width; ++x) {
          int16_t* to = out + in_scan.first + y * in_scan.mcu_width + x;
          for (size_t mcu = 0; mcu < mcus.count; ++mcu) {
            to[mcu * layout_.blocks_in_mcu] =
                static_cast<int16_t>(from[(mcus.first + mcu) * in_scan.mcu_width + x] >> shift);
          }
        }
      }
    }
  }

  // Each block follows the value before it, but a component's first block in an MCU follows its
  // last block in the MCU before.
  void CodeDifferences(size_t count) {
    const size_t blocks_in_mcu = layout_.blocks_in_mcu;
    Tokens& tokens = worker_.tokens;
    tokens.count = count;
    for (size_t i = 0; i < count; ++i) {
      tokens.values[i] = static_cast<int16_t>(values_[i] - before_[blocks_in_mcu + i - 1]);
    }
    for (const ScanComponent& in_scan : layout_.Components()) {
      for (size_t at = 0; at < count; at += blocks_in_mcu) {
        tokens.values[at + in_scan.first] =
            static_cast<int16_t>(values_[at + in_scan.first] - before_[at + in_scan.Last()]);
      }
    }
    kernel_.make_symbols(tokens, worker_.symbols);
    output_.Add(worker_.symbols, count);
    std::copy_n(before_ + count, blocks_in_mcu, before_);
  }

  // A refinement has one bit for each block, with no code. A symbol holds eight.
  void CodeLowestBits(size_t count) {
    const int16_t* const values = values_;
    Symbol* const symbols = worker_.symbols;
    for (size_t first = 0; first < count; first += 8) {
      size_t bits = 0;
      for (size_t i = 0; i < 8; ++i) bits = 2 * bits + static_cast<size_t>(values[first + i] & 1);
      const size_t size = std::min<size_t>(count - first, 8);
      symbols[first / 8] = MakeSymbol(kDcRow, size, bits >> (8 - size));
    }
    output_.Add(symbols, DivideUp(count, 8));
  }

  const EntropyKernel& kernel_;
  const ScanLayout& layout_;
  ScanParams params_;
  Worker& worker_;
  Output& output_;
  // Both are in worker.blocks.
  int16_t* before_;  // the values of the MCU before, which are the predictors
  int16_t* values_;  // those of the MCUs in hand, which follow them at once
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_DC_SCAN_H_
