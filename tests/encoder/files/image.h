// Pictures for the public encoder, and their forms in memory.
#ifndef EXACTDCT_TESTS_ENCODER_FILES_IMAGE_H_
#define EXACTDCT_TESTS_ENCODER_FILES_IMAGE_H_

#include <deque>
#include <vector>

#include "exactdct_encode.h"
#include "tests/support/blocks.h"
#include "tests/support/guarded.h"

namespace support {

// Three samples to a pixel, which a format takes as RGB or as YUV. K repeats the first.
struct Image {
  size_t width, height;
  std::vector<uint16_t> samples;

  // What a format holds of a pixel. Halved chroma is that of the first pixel which it covers.
  uint16_t Sample(int format, size_t x, size_t y, size_t channel) const;
};

// Made of a few kinds of tile, from flat to noisy, so that the oracle knows most blocks already.
Image Mosaic(const exactdct_encode_settings& settings, uint32_t seed);
Image Noise(const exactdct_encode_settings& settings, uint32_t seed, bool only_extremes = false);

// An 8-bit or 12-bit PPM from Debian's libjxl-testdata.
Image ColourPhotograph(const char* name);

inline constexpr int kLastFormat = EXACTDCT_PIXELS_YCCK;
bool IsRgb(int format);
bool HasInk(int format);
size_t ChromaAcross(int format);  // pixels to a sample
size_t ChromaDown(int format);

struct Placement {
  enum Gaps { kNone, kJunk, kGuardPages } gaps = kNone;
  bool upside_down = false;
  bool flush_at_end = true;
};

// Some rows of an image as the settings' format has them, with each plane between guard pages.
class Band {
 public:
  Band(const Image& image, const exactdct_encode_settings& settings, size_t first, size_t rows,
       Placement placement = {});
  Band(const Image& image, const exactdct_encode_settings& settings)
      : Band(image, settings, 0, image.height) {}

  exactdct_pixels pixels = {};

 private:
  void Place(size_t plane, size_t bytes, size_t rows, Placement placement);

  std::deque<Guarded> planes_;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_IMAGE_H_
