// Takes one JPEG from the input, marker by marker, without decoding it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_

#include <memory>
#include <string>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

struct JpegFile {
  std::string name;  // for messages
  Bytes coded;       // for libjpeg
  bool has_end_marker = false;
  bool has_next_frame = false;  // another JPEG follows, so this is Motion JPEG
  Metadata metadata;
};

// Consumes the JPEG and whatever belongs with it: all that is left, unless a frame follows.
JpegFile TakeJpegFile(Input& input, const ReadOptions& options, uint64_t frame_number);

std::unique_ptr<PictureReader> ReadJpeg(JpegFile file, const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_
