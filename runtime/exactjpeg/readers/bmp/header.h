// All that a BMP says besides its pixels, in any of Windows' or OS/2's headers.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_HEADER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_HEADER_H_

#include <array>
#include <cstdint>
#include <string>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

struct BmpHeader {
  uint32_t width = 0;
  uint32_t height = 0;
  bool top_down = false;
  bool run_length = false;
  bool grey = false;  // every colour of the palette is, and there is no RGB profile
  uint32_t bits = 0;  // of a pixel
  std::array<uint32_t, 4> masks = {};  // red, green, blue and alpha, above 8 bits
  uint32_t spare_mask = 0;             // bits that should be unused, where some writers put alpha
  std::string palette;                 // blue, green and red for each index
  uint64_t pixels_at = 0;
  uint64_t profile_at = 0;
  uint64_t profile_size = 0;
  std::string fields;  // the header itself, from its size onwards
};

// Consumes nothing.
BmpHeader ReadBmpHeader(InputFile& input);

// The density and the colour space. Warns of anything else that the file holds beyond the header
// and the pixels, which end at `pixels_end`.
Metadata ReadBmpMetadata(InputFile& input, const BmpHeader& header, uint64_t pixels_end,
                         const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_HEADER_H_
