// The gain map that follows an HDR photograph: Ultra HDR's, ISO 21496-1's or Apple's.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_GAIN_MAP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_GAIN_MAP_H_

#include "runtime/exactjpeg/readers/jpeg/file.h"

namespace exactjpeg {

// What -strip leaves of a file's trailer: with -except hdr its gain map, itself stripped.
Bytes StrippedTrailer(const JpegFile& file, const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_GAIN_MAP_H_
