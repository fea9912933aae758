// What one call brings of the caller's picture: `count` lines from `first` on, with strides that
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

struct PixelLines {
  // Line y of the frame, in each plane.
  PixelLine At(size_t y, const PixelFormat& format, size_t row_height) const {
    if (row_step != 1) y += (y / row_height * (row_step - 1) + row_step / 2) * row_height;
    PixelLine line = {};
    for (size_t i = 0; i < format.planes; ++i) {
      const size_t log_down = format.Down(i) - 1;
      line[i] = Step(pixels.planes[i], (y >> log_down) - (first >> log_down), pixels.strides[i]);
    }
    return line;
  }

  exactdct_pixels pixels;
  size_t first, count;
  // To sample a picture, the frame is made of the middle one of every so many rows:
  //     picture  0 1 2 3 4 5 6 7     with a step of 4, frame  2 6
  size_t row_step = 1;
};

// They begin and end with a row.
struct CoefficientLines {
  Coefficients At(size_t row, const Frame& frame) const {
    Coefficients found = {};
    const size_t first_row = first / frame.RowHeight();
    for (size_t i = 0; i < frame.count; ++i) {
      const size_t down = frame.components[i].down;
      for (size_t y = 0; y < std::min(down, frame.BlocksDown(i) - row * down); ++y) {
        found.block_rows[i][y] =
            Step(blocks.planes[i], (row - first_row) * down + y, blocks.strides[i]);
      }
    }
    return found;
  }

  exactdct_coefficients blocks;
  size_t first, count;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_INPUTS_H_
