#include "runtime/encoder/scans/layout.h"

namespace exactdct {

void Layout::Init(const Frame& frame, const Scan& scan) {
  const bool interleaved = scan.count > 1;
  count = scan.count;
  chapters = mcu_blocks = 0;
  for (size_t i = 0; i < count; ++i) {
    const size_t index = scan.components[i];
    const Component& component = frame.components[index];
    const auto* const twin = std::find_if(&members[0], &members[i], [&](const Member& earlier) {
      const Component& other = frame.components[earlier.component];
      return other.dc_table == component.dc_table && other.ac_table == component.ac_table;
    });
    members[i] = {.component = index,
                  .across = interleaved ? component.across : 1,
                  .down = interleaved ? component.down : 1,
                  .first = mcu_blocks,
                  .chapter = twin != &members[i] ? twin->chapter : chapters++,
                  .blocks_across = frame.BlocksAcross(index),
                  .blocks_down = frame.BlocksDown(index)};
    for (; mcu_blocks <= members[i].Last(); ++mcu_blocks) {
      tags[mcu_blocks] = BlockTag(members[i].chapter, index);
    }
  }
  mcus_across = interleaved ? frame.McusAcross() : members[0].blocks_across;
  tiers = interleaved ? frame.Rows() : members[0].blocks_down;
  tiers_in_row = interleaved ? 1 : frame.components[members[0].component].down;
  restart_interval = frame.restart_rows == 0
                         ? frame.restart_mcus
                         : std::min<size_t>(frame.restart_rows * mcus_across, UINT16_MAX);

  // Few enough to stay in the first cache, and a multiple that fills the widest vectors.
  static_assert(16 * kMostMcuBlocks <= kMostBlocks);
  chunk_mcus = std::min(std::max<size_t>(128 / mcu_blocks / 32 * 32, 16), mcus_across);
  for (size_t i = mcu_blocks; i < chunk_mcus * mcu_blocks; ++i) tags[i] = tags[i - mcu_blocks];
}

}  // namespace exactdct
