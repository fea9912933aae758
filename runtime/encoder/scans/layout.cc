#include "runtime/encoder/scans/layout.h"

#include "runtime/encoder/check.h"

namespace exactdct {

void ScanLayout::Init(const Frame& frame, const Scan& scan) {
  EXACTDCT_CHECK(scan.count != 0 && scan.count <= frame.count && frame.FitsAnMcu(scan));
  const bool interleaved = scan.count > 1;
  count = scan.count;
  table_pairs = blocks_in_mcu = 0;
  for (size_t i = 0; i < count; ++i) {
    const size_t index = scan.components[i];
    const Component& component = frame.components[index];
    const auto* const twin =
        std::find_if(&components[0], &components[i], [&](const ScanComponent& earlier) {
          const Component& other = frame.components[earlier.index];
          return other.dc_table == component.dc_table && other.ac_table == component.ac_table;
        });
    components[i] = {.index = index,
                     .mcu_width = interleaved ? component.h_samp : 1,
                     .mcu_height = interleaved ? component.v_samp : 1,
                     .first = blocks_in_mcu,
                     .table_pair = twin != &components[i] ? twin->table_pair : table_pairs++,
                     .width_in_blocks = frame.WidthInBlocks(index),
                     .height_in_blocks = frame.HeightInBlocks(index)};
    for (; blocks_in_mcu <= components[i].Last(); ++blocks_in_mcu) {
      tags[blocks_in_mcu] = BlockTag(components[i].table_pair, index);
    }
  }
  mcus_per_row = interleaved ? frame.McusPerRow() : components[0].width_in_blocks;
  mcu_rows = interleaved ? frame.ImcuRows() : components[0].height_in_blocks;
  mcu_rows_per_imcu_row = interleaved ? 1 : frame.components[components[0].index].v_samp;
  restart_interval = frame.restart_rows == 0
                         ? frame.restart_mcus
                         : std::min<size_t>(frame.restart_rows * mcus_per_row, UINT16_MAX);

  // Few enough to stay in the first cache, and a multiple that fills the widest vectors.
  static_assert(16 * kMaxBlocksInMcu <= kMaxChunkBlocks);
  chunk_mcus = std::min(std::max<size_t>(128 / blocks_in_mcu / 32 * 32, 16), mcus_per_row);
  EXACTDCT_CHECK(ChunkBlocks() <= tags.size());
  for (size_t i = blocks_in_mcu; i < ChunkBlocks(); ++i) tags[i] = tags[i - blocks_in_mcu];
}

}  // namespace exactdct
