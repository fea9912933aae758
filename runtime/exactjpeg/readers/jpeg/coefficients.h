// A JPEG's quantised coefficients, as libjpeg reads them.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_COEFFICIENTS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_COEFFICIENTS_H_

#include <array>
#include <cstdlib>
#include <memory>
#include <vector>

#include "exactdct_encode.h"
#include "runtime/exactjpeg/readers/jpeg/decoder.h"
#include "runtime/exactjpeg/readers/jpeg/file.h"

namespace exactjpeg {

class JpegCoefficients : private JpegDecoder {
 public:
  // Reads only the header. `file` must outlive it. A `max_memory` of 0 is no limit.
  JpegCoefficients(const JpegFile& file, long max_memory);

  // With the file's own depth and colour space, and no metadata.
  const Picture& picture() const { return picture_; }
  bool is_arithmetic() { return cinfo().arith_code != 0; }
  bool is_sequential_huffman() { return cinfo().progressive_mode == 0 && !is_arithmetic(); }

  // Call once, before all that follows.
  void Read();

  // Each plane is padded to whole MCUs.
  exactdct_coefficients planes() const;
  Divisors DivisorsOf(size_t component);
  uint64_t CountNonzeroAc();

  // Whether scans are missing in whose place libjpeg smooths the picture. In any file that codes
  // those coefficients as zeros, it would not.
  bool IsSmoothed();

 private:
  // In place of libjpeg's virtual arrays, whose rows need not lie evenly in memory.
  struct Grid {
    size_t width = 0;  // in blocks
    std::vector<JBLOCKROW> rows;
  };

  static JpegCoefficients& Of(j_common_ptr cinfo);
  static jvirt_barray_ptr OnRequest(j_common_ptr cinfo, int pool, boolean zeroed, JDIMENSION width,
                                    JDIMENSION height, JDIMENSION max_rows);
  void Allocate();

  Picture picture_;
  uint64_t max_memory_;
  std::unique_ptr<JBLOCK, void (*)(void*)> blocks_ = {nullptr, std::free};  // of all the grids
  std::array<Grid, 4> grids_;
  size_t grid_count_ = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_COEFFICIENTS_H_
