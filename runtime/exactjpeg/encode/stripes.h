// A restart marker resets the entropy coder. So stripes of whole restart intervals can be encoded
// as separate JPEGs, and joined into the very bytes that one encode would give.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_STRIPES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_STRIPES_H_

#include <cstddef>
#include <optional>
#include <span>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

struct Stripes {
  size_t rows;       // of each stripe but the last
  size_t intervals;  // likewise
  size_t picture_height;

  // Edits the JPEG of stripe number `index`, and returns the part that the picture's file needs.
  std::span<const uint8_t> Splice(Bytes& jpeg, size_t index) const;
};

// Stripes of at least `least_rows`, if these parameters allow more than one.
std::optional<Stripes> PlanStripes(const jpeg_compress_struct& parameters, size_t least_rows);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_STRIPES_H_
