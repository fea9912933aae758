#include "runtime/encoder/scans/blocks.h"

#include <algorithm>

namespace exactdct {
namespace {

constexpr size_t kBlockBytes = 64 * sizeof(int16_t);

}  // namespace

void BlockMaker::Init(const Frame& frame, const Scan& scan) {
  layout_.Init(frame, scan);
  for (size_t i = 0; i < layout_.count; ++i) {
    uint32_t* place = places_[i].data();
    for (size_t mcu = 0; mcu < layout_.chunk_mcus; ++mcu) {
      for (size_t x = 0; x < layout_.members[i].across; ++x) {
        *place++ = static_cast<uint32_t>((mcu * layout_.mcu_blocks + x) * kBlockBytes);
      }
    }
  }
}

bool BlockMaker::Make(const Frame& frame, const Planes& planes, size_t tier, size_t first,
                      size_t mcus, int16_t* blocks) const {
  const size_t row_bytes = 8 * frame.SampleBytes();
  const size_t tier_in_row = layout_.tiers_in_row == 1 ? 0 : tier % layout_.tiers_in_row;
  std::array<Strip, kMostMcuBlocks> strips;
  size_t count = 0;
  for (size_t i = 0; i < layout_.count; ++i) {
    const Layout::Member& member = layout_.members[i];
    const size_t column = first * member.across;
    const size_t width =
        std::min(planes.width[member.component] - 8 * column, 8 * mcus * member.across);
    for (size_t y = 0; y < std::min(member.down, member.blocks_down - tier * member.down); ++y) {
      Strip& strip = strips[count++];
      const auto* lines = &planes.lines[member.component][8 * (tier_in_row + y)];
      for (size_t k = 0; k < 8; ++k) strip.rows[k] = lines[k] + column * row_bytes;
      strip.width = width;
      strip.block_step = row_bytes;
      strip.out = reinterpret_cast<uint8_t*>(blocks + 64 * (member.first + y * member.across));
      strip.places = places_[i].data();
    }
    // Neighbours that share a table share vectors too.
    const exactdct_plan* plan = frame.components[member.component].plan;
    if (i + 1 == layout_.count || frame.components[layout_.members[i + 1].component].plan != plan) {
      plan->kernel->transform(plan->tables, {strips.data(), count});
      count = 0;
    }
  }
  for (const Layout::Member& member : layout_.Members()) {
    FillMcus(member, tier, first, mcus, blocks);
  }
  return true;
}

bool BlockMaker::Make(const Frame& frame, const Coefficients& coefficients, size_t tier,
                      size_t first, size_t mcus, int16_t* blocks) const {
  const EntropyKernel& kernel = EntropyKernelFor(frame.FirstPlan().kernel->target);
  // With p bits of precision, JPEG codes AC of p + 2 bits and a sign, and DC differences of p + 3.
  const int limit = 4 << frame.Precision();
  const size_t tier_in_row = tier % layout_.tiers_in_row;
  for (size_t i = 0; i < layout_.count; ++i) {
    const Layout::Member& member = layout_.members[i];
    const size_t column = first * member.across;
    const size_t count = std::min(member.blocks_across - column, mcus * member.across);
    for (size_t y = 0; y < std::min(member.down, member.blocks_down - tier * member.down); ++y) {
      const uint8_t* from = coefficients.block_rows[member.component][tier_in_row + y];
      int16_t* const to = blocks + 64 * (member.first + y * member.across);
      if (!kernel.reorder(from + column * kBlockBytes, count, limit, places_[i].data(), to))
        return false;
    }
    FillMcus(member, tier, first, mcus, blocks);
  }
  return true;
}

// A block that only fills an MCU repeats the DC of the block before it, as libjpeg's does.
void BlockMaker::FillMcus(const Layout::Member& member, size_t tier, size_t first, size_t mcus,
                          int16_t* blocks) const {
  const size_t real_down = member.blocks_down - tier * member.down;
  const bool low = real_down < member.down;
  if (!low && (first + mcus) * member.across <= member.blocks_across) return;
  for (size_t mcu = low ? 0 : mcus - 1; mcu < mcus; ++mcu) {
    const size_t real_across = member.blocks_across - (first + mcu) * member.across;
    int16_t* block = blocks + 64 * (mcu * layout_.mcu_blocks + member.first);
    for (size_t y = 0; y < member.down; ++y) {
      for (size_t x = 0; x < member.across; ++x, block += 64) {
        if (x < real_across && y < real_down) continue;
        std::fill_n(block, 64, int16_t{0});
        block[0] = block[-64];
      }
    }
  }
}

}  // namespace exactdct
