// The order of a scan's blocks (T.81 A.2), and where its restarts fall.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_

#include <algorithm>
#include <array>
#include <span>

#include "runtime/encoder/frame.h"

namespace exactdct {

struct Layout {
  // One component's part of each MCU.
  struct Member {
    size_t component;
    size_t across, down;
    size_t first;    // block within the MCU
    size_t chapter;  // of its Huffman tables
    size_t blocks_across, blocks_down;

    size_t Last() const { return first + across * down - 1; }
  };

  void Init(const Frame& frame, const Scan& scan);

  std::span<const Member> Members() const { return {members.data(), count}; }

  // A "tier" is a row of this scan's MCUs. With one component, a row of the frame may hold several.
  size_t FirstTier(size_t row) const { return std::min(row * tiers_in_row, tiers); }

  // Calls run(first, mcus, restarts) for each run of the given MCUs that no restart divides.
  template <class Run>
  void SplitAtRestarts(size_t tier, size_t first, size_t mcus, const Run& run) const {
    if (restart_interval == 0) return run(first, mcus, false);
    for (const size_t end = first + mcus; first < end; first += mcus) {
      const size_t number = tier * mcus_across + first, past = number % restart_interval;
      mcus = std::min(end - first, restart_interval - past);
      run(first, mcus, past == 0 && number != 0);
    }
  }

  size_t count;
  std::array<Member, kMostComponents> members;
  size_t chapters;
  size_t mcu_blocks, mcus_across, tiers, tiers_in_row;
  size_t restart_interval;
  size_t chunk_mcus;                      // how many go through the stages together
  std::array<uint8_t, kMostBlocks> tags;  // of a chunk's blocks
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_LAYOUT_H_
