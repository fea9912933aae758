// From planes or coefficients to a chunk of quantised blocks, in the order of a scan.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_BLOCKS_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_BLOCKS_H_

#include <array>

#include "runtime/encoder/scans/layout.h"

namespace exactdct {

class BlockMaker {
 public:
  void Init(const Frame& frame, const Scan& scan);

  const ScanLayout& layout() const { return layout_; }

  // At most a chunk of MCUs, from `first` on, of an MCU row of the given iMCU row. False if a
  // coefficient is out of range.
  bool Make(const Frame& frame, const Planes& planes, size_t mcu_row, size_t first, size_t mcus,
            int16_t* blocks) const;
  bool Make(const Frame& frame, const Coefficients& coefficients, size_t mcu_row, size_t first,
            size_t mcus, int16_t* blocks) const;

 private:
  ScanLayout layout_;
  // By component of the scan: where each block along its rows goes, in bytes from the first one.
  std::array<std::array<uint32_t, kMaxChunkBlocks>, kMaxComponents> places_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_BLOCKS_H_
