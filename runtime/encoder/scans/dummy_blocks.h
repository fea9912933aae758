// Dummy blocks: those that only fill an MCU, to the right of a component's samples or under them.
// As libjpeg's do, each repeats the DC of the block that is coded before it, and has no AC.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_DUMMY_BLOCKS_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_DUMMY_BLOCKS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "runtime/encoder/check.h"

namespace exactdct {

// One component's blocks in some neighbouring MCUs of an MCU row.
struct McuGrid {
  int16_t* blocks;               // the first MCU's first; the blocks of a row of an MCU adjoin
  size_t row_step, mcu_step;     // in blocks: to the block below, and to the same in the next MCU
  size_t mcu_width, mcu_height;  // in blocks
  size_t mcus;
  // How many columns and rows of blocks the component has from `blocks` on. They may reach past the
  // grid, and must reach into its last MCU.
  size_t real_columns, real_rows;
};

// `kBlockSize` is 64, or 1 where a block is only its DC.
template <size_t kBlockSize = 64>
void AddDummyBlocks(const McuGrid& grid) {
  EXACTDCT_CHECK(grid.real_rows != 0 && grid.real_columns > (grid.mcus - 1) * grid.mcu_width);
  const bool lacks_rows = grid.real_rows < grid.mcu_height;
  if (!lacks_rows && grid.real_columns >= grid.mcus * grid.mcu_width) return;
  for (size_t mcu = lacks_rows ? 0 : grid.mcus - 1; mcu < grid.mcus; ++mcu) {
    int16_t dc = 0;
    for (size_t y = 0; y < grid.mcu_height; ++y) {
      for (size_t x = 0; x < grid.mcu_width; ++x) {
        int16_t* block = grid.blocks + kBlockSize * (mcu * grid.mcu_step + y * grid.row_step + x);
        if (mcu * grid.mcu_width + x < grid.real_columns && y < grid.real_rows) {
          dc = block[0];
        } else {
          std::fill_n(block, kBlockSize, int16_t{0});
          block[0] = dc;
        }
      }
    }
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_DUMMY_BLOCKS_H_
