// Decodes the rows of a PNG of 8 bits that is not interlaced, with ISA-L's inflate.
//
// It only looks ahead in the input, and gives up at the first thing that is irregular. libpng can
// then start from the first row, so every verdict on a faulty file is still libpng's.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_FAST_ROWS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_FAST_ROWS_H_

#include <cstdint>
#include <memory>

#include "runtime/exactjpeg/readers/input.h"

namespace exactjpeg {

class FastPngRows {
 public:
  // `input` must stand at the data of the first IDAT chunk, which has `chunk_size` bytes.
  // Null in a build without ISA-L, or on a CPU that cannot run Unfilter.
  static std::unique_ptr<FastPngRows> Make(InputFile& input, uint64_t chunk_size, size_t width,
                                           size_t pixel_size);
  virtual ~FastPngRows() = default;

  // The row lasts until the next call. Null means that it gives up.
  virtual const uint8_t* Next() = 0;

  // After the last row: whether the data ends just there, and all its checksums hold.
  virtual bool EndsWell() = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_FAST_ROWS_H_
