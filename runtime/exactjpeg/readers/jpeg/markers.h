// Decides what becomes of a JPEG's APPn and COM markers, and of its trailer.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_

#include "runtime/exactjpeg/metadata/metadata.h"
#include "runtime/exactjpeg/readers/jpeg/file.h"
#include "runtime/exactjpeg/readers/options.h"

namespace exactjpeg {

// Each is carried, unless it is known to be used up or to become false.
Metadata CarryMetadata(const JpegFile& file, const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
