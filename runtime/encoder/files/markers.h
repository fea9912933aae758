// The markers of a file, in libjpeg's order and form.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_

#include <cstddef>
#include <cstdint>

#include "exactdct_encode.h"
#include "runtime/encoder/encoder.h"

namespace exactdct {

// All that precedes the tables: the start marker, those for the colour space and the density, the
// caller's markers and the ICC profile.
uint64_t PreambleBytes(const exactdct_encode_settings& settings, ColourSpace space);
void WritePreamble(const exactdct_encode_settings& settings, ColourSpace space, uint8_t* out);

// The frame header's four tables and four components; a scan's four tables, DRI and SOS.
inline constexpr size_t kMaxHeaderBytes = 4 * 133 + 22 + 4 * (21 + 256) + 6 + 16;

// Serves one picture, and repeats nothing that is still in force.
class HeaderWriter {
 public:
  // The header of the encoder's scan, and before the first one that of the frame. Returns the end.
  uint8_t* Write(const Encoder& encoder, uint8_t* out);

 private:
  size_t restart_interval_ = 0;
  std::array<bool, kHuffmanTables> has_tables_ = {};
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_
