// Tells the frames of Motion JPEG from a still picture with a trailer.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_STREAM_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_STREAM_H_

#include <cstdint>
#include <memory>
#include <string_view>

#include "runtime/exactjpeg/readers/jpeg/file.h"

namespace exactjpeg {

// Whether the input starts with the boundary or headers of multipart MIME, and then a JPEG.
bool StartsMultipart(InputFile& input);

class JpegStream {
 public:
  // Keeps a reference to `input`.
  JpegStream(InputFile& input, const ReadOptions& options);

  // Consumes a JPEG and whatever belongs with it: all that is left, unless a frame follows.
  std::shared_ptr<const JpegFile> Next();

  bool has_next() const { return has_next_; }

 private:
  bool IsFrameNext(const JpegFile& file, std::string_view gap);
  bool HasManyMore();
  void UseUp(std::string_view gap) const;

  InputFile& input_;
  const ReadOptions options_;
  uint64_t count_ = 0;
  bool has_next_ = true;
  bool is_video_ = false;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_STREAM_H_
