// YUV4MPEG2 video of 8-bit planes.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

struct Plane {
  size_t offset;  // in a frame
  size_t width;
  size_t height;
};

struct Video {
  Picture picture;
  bool full_range = false;
  std::vector<Plane> planes;
  size_t frame_size = 0;
};

class Y4mReader {
 public:
  explicit Y4mReader(Input& input);

  const Video& video() const { return video_; }

  // For a progress display: frame headers may vary in length.
  std::optional<uint64_t> EstimateFrameCount() const;

  // Returns false at a clean end.
  bool ReadFrame(Bytes& frame);

 private:
  std::string ReadLine(const std::string& what);
  void SetChroma(std::string_view tag);
  void SetPixelShape(std::string_view ratio);

  Input& input_;
  Video video_;
  uint64_t frames_read_ = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_
