// What every reader tells the encoder.
//
// Whatever an input holds is carried in its Metadata, or is used up, or is named in a warning. So a
// reader lists the parts that it uses or knows to be empty, and its last case carries or warns.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/libjpeg.h"
#include "runtime/exactjpeg/metadata/metadata.h"
#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/readers/input.h"
#include "runtime/exactjpeg/readers/options.h"

namespace exactjpeg {

struct SampleFactors {
  int h_samp = 1;
  int v_samp = 1;
  bool operator==(const SampleFactors&) const = default;
};

struct Picture {
  std::string name;  // for messages
  uint32_t width = 0;
  uint32_t height = 0;
  int depth = 8;  // as in ReadOptions
  J_COLOR_SPACE colour_space = JCS_GRAYSCALE;
  std::optional<SampleFactors> luma_sampling;  // of planar input, whose chroma is 1x1
  std::vector<SampleFactors> jpeg_sampling;    // of each component of an input JPEG
  bool limited_range = false;                  // video's 16 to 235, which the coder must expand
  bool adobe_inverted = false;                 // CMYK as Adobe stores it, with 0 for full ink
  Metadata metadata;

  size_t components() const {
    return colour_space == JCS_GRAYSCALE                          ? 1
           : colour_space == JCS_CMYK || colour_space == JCS_YCCK ? 4
                                                                  : 3;
  }
  size_t sample_size() const { return depth > 8 ? 2 : 1; }
  size_t row_samples() const { return width * components(); }
  size_t row_size() const { return row_samples() * sample_size(); }

  // Refuses a size past the limits.
  void SetSize(uint32_t new_width, uint32_t new_height, const ReadOptions& options,
               Storage storage = Storage::kPlain);
};

// Making a reader reads the header and all the metadata, wherever in the file that lies.
// It keeps a reference to its InputFile.
class PictureReader {
 public:
  virtual ~PictureReader() = default;
  const Picture& picture() const { return picture_; }

  // The next rows from the top, as interleaved samples of the picture's depth with no padding.
  virtual void ReadRows(void* rows, size_t count) = 0;

  // The same rows where they lie, if the file holds them in just that form; false if not.
  virtual bool LendRows(size_t /*count*/, const Borrower& /*borrow*/) { return false; }

  // Checks what follows the last row. After PNM or PAM, it leaves the input at any next picture.
  virtual void Finish() = 0;

 protected:
  PictureReader(const std::string& name, const ReadOptions& options) : options_(options) {
    picture_.name = name;
    picture_.depth = options.depth;
  }

  // Call once the colour space is known.
  void SetMetadata(Metadata metadata);

  uint8_t* Row(void* rows, size_t y) const {
    return static_cast<uint8_t*>(rows) + y * picture_.row_size();
  }

  const ReadOptions options_;
  Picture picture_;
};

std::unique_ptr<PictureReader> ReadPnm(InputFile& input, const ReadOptions& options);
std::unique_ptr<PictureReader> ReadPam(InputFile& input, const ReadOptions& options);
std::unique_ptr<PictureReader> ReadBmp(InputFile& input, const ReadOptions& options);
std::unique_ptr<PictureReader> ReadPng(InputFile& input, const ReadOptions& options);

// For any format but Y4M. Of Motion JPEG, it reads the first frame.
std::unique_ptr<PictureReader> ReadPicture(FileFormat format, InputFile& input,
                                           const ReadOptions& options);

// After a PNM or PAM picture: the reader of the next one, if that is of the same size. Any other
// gets a warning. So does a bad header, unless the input is known to be video.
std::unique_ptr<PictureReader> ReadNextFrame(const Picture& last, InputFile& input,
                                             const ReadOptions& options, bool is_video);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_
