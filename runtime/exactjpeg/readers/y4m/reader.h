// YUV4MPEG2 video of 8 to 16 bits.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

// In samples.
struct FramePlane {
  size_t offset;  // in a frame
  size_t width;
  size_t height;
};

// Frames as Y4mReader::Convert leaves them.
struct Video {
  Picture picture;  // of full range, unless it and the file both have 8 bits
  std::vector<FramePlane> planes;
  size_t frame_size = 0;  // in bytes
};

class Y4mReader {
 public:
  Y4mReader(InputFile& input, const ReadOptions& options);

  const Video& video() const { return video_; }

  // For a progress display: frame headers may vary in length.
  std::optional<uint64_t> EstimateFrameCount() const;

  // Reads a frame as it is stored. Returns false at a clean end.
  bool ReadFrame(Bytes& frame);

  // Brings such a frame to the picture's depth, with one rounding; a change of matrix later rounds
  // again. Any thread may call it.
  void Convert(Bytes& frame) const;

 private:
  std::string ReadLine(const std::string& what);
  void ReadHeader();
  void SetChroma(std::string_view tag);
  void SetRange(std::optional<bool> full_range);
  void SetLevels();
  void LeaveOutField(std::string_view field) const;

  InputFile& input_;
  const ReadOptions options_;
  Video video_;
  int stored_depth_ = 8;
  size_t stored_size_ = 0;
  std::array<std::vector<uint16_t>, 2> levels_;  // of luma and chroma; empty if none is needed
  uint64_t frames_read_ = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_Y4M_READER_H_
