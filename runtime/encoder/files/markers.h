// The markers of a file, in libjpeg's order and form.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_

#include <cstddef>
#include <cstdint>

#include "exactdct_encode.h"
#include "runtime/encoder/encoder.h"

namespace exactdct {

// All that precedes the tables: the start marker, JFIF, the caller's markers and the ICC profile.
uint64_t PreambleBytes(const exactdct_encode_settings& settings);
void WritePreamble(const exactdct_encode_settings& settings, uint8_t* out);

// The frame header's two tables and three components; a scan's four tables, DRI and SOS.
inline constexpr size_t kMostHeaderBytes = 2 * 133 + 19 + 4 * (21 + 256) + 6 + 14;

// The header of the selected scan, and before the first one that of the frame. `restart_interval`
// is the one in force. Returns the end.
uint8_t* WriteHeaders(const Encoder& encoder, size_t* restart_interval, uint8_t* out);

// Those of T.81 K.3, for luma and for chroma.
void SetStandardTables(Encoder* encoder);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_MARKERS_H_
