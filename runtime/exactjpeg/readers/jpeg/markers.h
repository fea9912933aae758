// Decides what becomes of a JPEG's APPn and COM markers, and of its trailer.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_

#include "runtime/exactjpeg/metadata/metadata.h"
#include "runtime/exactjpeg/readers/jpeg/file.h"
#include "runtime/exactjpeg/readers/options.h"

namespace exactjpeg {

// Kept coefficients need the file's own JFIF and Adobe markers, which say what they mean.
enum class Recoding { kFromPixels, kFromCoefficients, kNone };

// Each is carried, unless it is known to be used up or to become false.
Metadata CarryMetadata(const JpegFile& file, const ReadOptions& options, Recoding recoding);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
