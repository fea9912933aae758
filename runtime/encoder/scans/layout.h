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
  size_t index;  // in the frame
  size_t mcu_width, mcu_height;
  size_t first;       // block within the MCU
  size_t table_pair;  // of its Huffman tables
  size_t width_in_blocks, height_in_blocks;

  size_t Last() const { return first + mcu_width * mcu_height - 1; }
};

struct ScanLayout {
  void Init(const Frame& frame, const Scan& scan);

  std::span<const ScanComponent> Components() const { return {components.data(), count}; }

  // An iMCU row holds several of the scan's MCU rows if the scan has one component.
  size_t FirstMcuRow(size_t imcu_row) const {
    return std::min(imcu_row * mcu_rows_per_imcu_row, mcu_rows);
  }

  // Calls run(first, mcus, restarts) for each run of the given MCUs that no restart divides.
  template <class Run>
  void SplitAtRestarts(size_t mcu_row, size_t first, size_t mcus, const Run& run) const {
    if (restart_interval == 0) return run(first, mcus, false);
    for (const size_t end = first + mcus; first < end; first += mcus) {
      const size_t number = mcu_row * mcus_per_row + first, past = number % restart_interval;
      mcus = std::min(end - first, restart_interval - past);
      run(first, mcus, past == 0 && number != 0);
    }
  }

  size_t count;
  std::array<ScanComponent, kMaxComponents> components;
  size_t table_pairs;
  size_t blocks_in_mcu, mcus_per_row, mcu_rows, mcu_rows_per_imcu_row;
  size_t restart_interval;
  size_t chunk_mcus;                          // how many go through the stages together
  std::array<uint8_t, kMaxChunkBlocks> tags;  // of a chunk's blocks
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_
