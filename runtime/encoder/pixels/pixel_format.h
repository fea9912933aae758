// How samples lie in the caller's memory, and what they stand for.
#ifndef EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_
#define EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_

#include <array>

#include "exactdct_encode.h"
#include "kernels/colour/colour.h"
#include "runtime/encoder/frame.h"

namespace exactdct {

struct PixelFormat {
  // Where one component of grey or YCbCr input is, counted in samples.
  struct Source {
    uint8_t plane, offset, step;
  };

  uint8_t planes;
  RgbOrder rgb;  // with no samples for other input
  std::array<Source, 3> sources;
  uint8_t chroma_across, chroma_down;  // pixels to a sample of input chroma
  bool limited_range;
};

constexpr PixelFormat RgbFormat(RgbOrder order) { return {1, order, {}, 1, 1, false}; }
inline constexpr PixelFormat kGreyFormat = {1, {}, {{{0, 0, 1}}}, 1, 1, false};
inline constexpr PixelFormat kYuvFormat = {1, {}, {{{0, 0, 3}, {0, 1, 3}, {0, 2, 3}}}, 1, 1, false};

bool IsPixelFormat(int format);

// These need a format that is one.
ColourSpace SpaceOf(int format);
PixelFormat FormatOf(const exactdct_encode_settings& settings);
size_t LineBytes(const exactdct_encode_settings& settings, size_t plane);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_
