// Codes a JPEG's coefficients again, so that every pixel stays the same.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_REPACK_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_REPACK_H_

#include <optional>

#include "runtime/exactjpeg/readers/jpeg/file.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

// The whole output for -repack, or for a -size that the coefficients fit. Nothing, if the picture
// must be encoded from its pixels.
std::optional<Bytes> KeepCoefficients(const Switches& switches, const JpegFile& file,
                                      size_t threads);

// The least -size that succeeds, where encoding the pixels needs `encoded` bytes.
size_t SmallestSize(Switches switches, const JpegFile& file, size_t threads, size_t encoded);

// In place of an encoding that would not shrink the file. Nothing, if a switch asks for other
// pixels or tables.
std::optional<Bytes> RepackInstead(Switches switches, const JpegFile& file, size_t threads);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_REPACK_H_
