// The order of a scan's blocks (T.81 A.2), and where its restarts fall.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_

#include <algorithm>
#include <array>
#include <span>

#include "runtime/encoder/frame.h"

namespace exactdct {

// One component's part of each MCU.
struct ScanComponent {
  size_t index;                  // in the frame
  size_t mcu_width, mcu_height;  // in blocks: its sampling factors, or 1 if it is alone in the scan
  size_t first;                  // the number of its first block in an MCU
  size_t table_pair;  // shared with those that have the same two tables; numbered by first use
  size_t width_in_blocks, height_in_blocks;  // of the whole component, without dummy blocks

  size_t Last() const { return first + mcu_width * mcu_height - 1; }
};

// Neighbouring MCUs of one of a scan's MCU rows.
struct McuRange {
  size_t mcu_row;
  size_t first, count;  // in that row; at least one
};

struct ScanLayout {
  void Init(const Frame& frame, const Scan& scan);

  std::span<const ScanComponent> Components() const { return {components.data(), count}; }

  // An iMCU row holds several of the scan's MCU rows if the scan has one component.
  size_t FirstMcuRow(size_t imcu_row) const {
    return std::min(imcu_row * mcu_rows_per_imcu_row, mcu_rows);
  }

  size_t ChunkBlocks() const { return chunk_mcus * blocks_in_mcu; }

  // Calls use(part, restarts) for each part of the MCUs that no restart divides. `restarts` says
  // whether one comes just before the part.
  template <class Use>
  void SplitAtRestarts(const McuRange& mcus, const Use& use) const {
    if (restart_interval == 0) return use(mcus, false);
    const size_t end = mcus.first + mcus.count;
    for (McuRange part = mcus; part.first < end; part.first += part.count) {
      const size_t number = part.mcu_row * mcus_per_row + part.first;
      const size_t past = number % restart_interval;
      part.count = std::min(end - part.first, restart_interval - past);
      use(part, past == 0 && number != 0);
    }
  }

  size_t count;                                          // of components
  std::array<ScanComponent, kMaxComponents> components;  // in the order of their blocks in an MCU
  size_t table_pairs;                                    // how many they use: 1 to `count`
  size_t blocks_in_mcu;                                  // at most kMaxBlocksInMcu
  size_t mcus_per_row, mcu_rows;
  size_t mcu_rows_per_imcu_row;  // 1 if the scan is interleaved, and else its component's v_samp
  size_t restart_interval;       // in MCUs, or 0 for no restarts
  size_t chunk_mcus;  // how many go through the stages together, in at most kMaxChunkBlocks
  std::array<uint8_t, kMaxChunkBlocks> tags;  // the BlockTag of each block of a chunk
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_
