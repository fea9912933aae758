// What every reader tells the encoder.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/libjpeg.h"
#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/readers/input.h"

namespace exactjpeg {

inline constexpr uint32_t kMaxSide = 65500;
inline constexpr size_t kMaxMarkerSize = 65533;
inline constexpr size_t kMaxIccSize = 255 * (kMaxMarkerSize - 14);  // 255 markers less their labels
inline constexpr std::string_view kExifLabel("Exif\0\0", 6);

struct Sampling {
  int horizontal = 1;
  int vertical = 1;
  bool operator==(const Sampling&) const = default;
};

// As in JFIF. With unit 0, x and y give only the shape of a pixel.
struct Density {
  uint8_t unit = 0;
  uint16_t x = 1;
  uint16_t y = 1;
};

struct Picture {
  std::string name;  // for messages
  uint32_t width = 0;
  uint32_t height = 0;
  J_COLOR_SPACE colour_space = JCS_GRAYSCALE;
  std::optional<Sampling> luma_sampling;  // of planar input, whose chroma is 1x1
  bool adobe_inverted = false;            // CMYK as Adobe stores it, with 0 for full ink
  Density density;
  Bytes icc_profile;
  Bytes exif;  // the whole of an APP1 marker

  size_t components() const {
    return colour_space == JCS_GRAYSCALE                          ? 1
           : colour_space == JCS_CMYK || colour_space == JCS_YCCK ? 4
                                                                  : 3;
  }
  size_t row_size() const { return width * components(); }

  void SetSize(uint32_t new_width, uint32_t new_height) {
    if (new_width == 0 || new_height == 0) throw Error(name, "has a width or height of 0");
    if (new_width > kMaxSide || new_height > kMaxSide) {
      throw Error(name, std::string(new_width > kMaxSide ? "is wider" : "is taller") +
                            " than JPEG's limit of 65500 pixels");
    }
    width = new_width;
    height = new_height;
  }
};

// Making a reader reads the header. It keeps a reference to its Input.
class PictureReader {
 public:
  virtual ~PictureReader() = default;
  const Picture& picture() const { return picture_; }

  // The next rows from the top, as interleaved 8-bit samples with no padding.
  virtual void ReadRows(uint8_t* rows, size_t count) = 0;

  // Whether ReadRows does more than copy, and so is worth a thread of its own.
  virtual bool Decodes() const { return true; }

  // Checks what follows the last row.
  virtual void Finish() = 0;

 protected:
  Picture picture_;
};

std::unique_ptr<PictureReader> ReadPnm(Input& input);
std::unique_ptr<PictureReader> ReadPng(Input& input);
std::unique_ptr<PictureReader> ReadJpeg(Input& input, long max_memory);

// For any format but Y4M.
inline std::unique_ptr<PictureReader> ReadPicture(Format format, Input& input, long max_memory) {
  if (format == Format::kPnm) return ReadPnm(input);
  return format == Format::kPng ? ReadPng(input) : ReadJpeg(input, max_memory);
}

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PICTURE_H_
