// What one call brings of the caller's picture: `count` rows from `first` on, with strides that
// are known to be good.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_INPUTS_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_INPUTS_H_

#include "exactdct_encode.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/pixels/converter.h"

namespace exactdct {

inline const uint8_t* Step(const void* from, size_t steps, ptrdiff_t stride) {
  return static_cast<const uint8_t*>(from) + static_cast<ptrdiff_t>(steps) * stride;
}

struct PixelRows {
  // Row y of the frame, in each plane.
  PixelRow At(size_t y, const PixelFormat& format, size_t imcu_height) const {
    if (imcu_row_step != 1) {
      y += (y / imcu_height * (imcu_row_step - 1) + imcu_row_step / 2) * imcu_height;
    }
    PixelRow row = {};
    for (size_t i = 0; i < format.planes; ++i) {
      const size_t v_shift = format.VExpand(i) - 1;
      row[i] = Step(pixels.planes[i], (y >> v_shift) - (first >> v_shift), pixels.strides[i]);
    }
    return row;
  }

  exactdct_pixels pixels;
  size_t first, count;
  // To sample a picture, the frame is made of the middle one of every so many iMCU rows:
  //     picture  0 1 2 3 4 5 6 7     with a step of 4, frame  2 6
  size_t imcu_row_step = 1;
};

// They begin and end with an iMCU row.
struct CoefficientRows {
  Coefficients At(size_t imcu_row, const Frame& frame) const {
    Coefficients found = {};
    const size_t first_imcu_row = first / frame.ImcuHeight();
    for (size_t i = 0; i < frame.count; ++i) {
      const size_t v_samp = frame.components[i].v_samp;
      for (size_t y = 0; y < std::min(v_samp, frame.HeightInBlocks(i) - imcu_row * v_samp); ++y) {
        found.block_rows[i][y] =
            Step(blocks.planes[i], (imcu_row - first_imcu_row) * v_samp + y, blocks.strides[i]);
      }
    }
    return found;
  }

  exactdct_coefficients blocks;
  size_t first, count;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_INPUTS_H_
