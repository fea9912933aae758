#include "runtime/encoder/scans/blocks.h"

#include <algorithm>

#include "runtime/encoder/pixels/overshoot.h"
#include "runtime/encoder/scans/dummy_blocks.h"

namespace exactdct {
namespace {

constexpr size_t kBlockBytes = 64 * sizeof(int16_t);

McuGrid GridOf(const ScanLayout& layout, const ScanComponent& in_scan, const McuRange& mcus,
               int16_t* blocks) {
  return {.blocks = blocks + 64 * in_scan.first,
          .row_step = in_scan.mcu_width,
          .mcu_step = layout.blocks_in_mcu,
          .mcu_width = in_scan.mcu_width,
          .mcu_height = in_scan.mcu_height,
          .mcus = mcus.count,
          .real_columns = in_scan.width_in_blocks - mcus.first * in_scan.mcu_width,
          .real_rows = in_scan.height_in_blocks - mcus.mcu_row * in_scan.mcu_height};
}

}  // namespace

void BlockMaker::Init(const Frame& frame, const Scan& scan) {
  layout_.Init(frame, scan);
  for (size_t i = 0; i < layout_.count; ++i) {
    uint32_t* place = places_[i].data();
    for (size_t mcu = 0; mcu < layout_.chunk_mcus; ++mcu) {
      for (size_t x = 0; x < layout_.components[i].mcu_width; ++x) {
        *place++ = static_cast<uint32_t>((mcu * layout_.blocks_in_mcu + x) * kBlockBytes);
      }
    }
  }
}

bool BlockMaker::Make(const Frame& frame, const Planes& planes, size_t mcu_row, size_t first,
                      size_t mcus, int16_t* blocks) const {
  const size_t row_bytes = 8 * frame.SampleBytes();
  const size_t mcu_row_offset =
      layout_.mcu_rows_per_imcu_row == 1 ? 0 : mcu_row % layout_.mcu_rows_per_imcu_row;
  std::array<Strip, kMaxBlocksInMcu> strips;
  size_t count = 0;
  for (size_t i = 0; i < layout_.count; ++i) {
    const ScanComponent& in_scan = layout_.components[i];
    const size_t column = first * in_scan.mcu_width;
    const size_t width =
        std::min(planes.width[in_scan.index] - 8 * column, 8 * mcus * in_scan.mcu_width);
    for (size_t y = 0;
         y < std::min(in_scan.mcu_height, in_scan.height_in_blocks - mcu_row * in_scan.mcu_height);
         ++y) {
      Strip& strip = strips[count++];
      const auto* rows = &planes.rows[in_scan.index][8 * (mcu_row_offset + y)];
      for (size_t k = 0; k < 8; ++k) strip.rows[k] = rows[k] + column * row_bytes;
      strip.width = width;
      strip.block_step = row_bytes;
      strip.out = reinterpret_cast<uint8_t*>(blocks + 64 * (in_scan.first + y * in_scan.mcu_width));
      strip.places = places_[i].data();
    }
    // Neighbours that share a table share vectors too.
    const exactdct_plan* plan = frame.components[in_scan.index].plan;
    const bool overshoots = in_scan.index == 0 && frame.overshooter != nullptr;
    if (overshoots || i + 1 == layout_.count ||
        frame.components[layout_.components[i + 1].index].plan != plan) {
      plan->kernel->transform(plan->tables, {strips.data(), count});
      if (overshoots) frame.overshooter->Retransform({strips.data(), count});
      count = 0;
    }
  }
  for (const ScanComponent& in_scan : layout_.Components()) {
    AddDummyBlocks(GridOf(layout_, in_scan, {mcu_row, first, mcus}, blocks));
  }
  return true;
}

bool BlockMaker::Make(const Frame& frame, const Coefficients& coefficients, size_t mcu_row,
                      size_t first, size_t mcus, int16_t* blocks) const {
  const EntropyKernel& kernel = EntropyKernelFor(frame.FirstPlan().kernel->target);
  // With p bits of precision, JPEG codes AC of p + 2 bits and a sign, and DC differences of p + 3.
  const int limit = 4 << frame.Precision();
  const size_t mcu_row_offset = mcu_row % layout_.mcu_rows_per_imcu_row;
  for (size_t i = 0; i < layout_.count; ++i) {
    const ScanComponent& in_scan = layout_.components[i];
    const size_t column = first * in_scan.mcu_width;
    const size_t count = std::min(in_scan.width_in_blocks - column, mcus * in_scan.mcu_width);
    for (size_t y = 0;
         y < std::min(in_scan.mcu_height, in_scan.height_in_blocks - mcu_row * in_scan.mcu_height);
         ++y) {
      const uint8_t* from = coefficients.block_rows[in_scan.index][mcu_row_offset + y];
      int16_t* const to = blocks + 64 * (in_scan.first + y * in_scan.mcu_width);
      if (!kernel.reorder(from + column * kBlockBytes, count, limit, places_[i].data(), to)) {
        return false;
      }
    }
    AddDummyBlocks(GridOf(layout_, in_scan, {mcu_row, first, mcus}, blocks));
  }
  return true;
}

}  // namespace exactdct
