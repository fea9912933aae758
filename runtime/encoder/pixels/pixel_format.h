// How samples lie in the caller's memory, and what they stand for.
#ifndef EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_
#define EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_

#include <array>

#include "exactdct_encode.h"
#include "kernels/colour/colour.h"
#include "runtime/encoder/frame.h"

namespace exactdct {

struct PixelFormat {
  // Where one channel is, counted in samples. The step is 0 for a channel that the format lacks.
  struct Source {
    uint8_t plane, offset, step;
  };
  using Sources = std::array<Source, kMaxComponents>;

  ColourSpace space;
  Sources sources;  // in the order of the space's name
  uint8_t planes = 1;
  uint8_t chroma_h_expand = 1, chroma_v_expand = 1;  // pixels to a sample of input chroma
  bool limited_range = false;
  bool bt709 = false;

  constexpr bool IsChroma(size_t channel) const {
    return (space == ColourSpace::kYcbcr || space == ColourSpace::kYcck) &&
           (channel == 1 || channel == 2);
  }
  constexpr size_t HExpand(size_t channel) const { return IsChroma(channel) ? chroma_h_expand : 1; }
  constexpr size_t VExpand(size_t channel) const { return IsChroma(channel) ? chroma_v_expand : 1; }
};

// One plane, in which a pixel has `samples` channels in their own order.
constexpr PixelFormat PackedFormat(ColourSpace space, uint8_t samples) {
  PixelFormat format = {space, {}};
  for (uint8_t i = 0; i < samples; ++i) format.sources[i] = {0, i, samples};
  return format;
}

constexpr PixelFormat RgbFormat(RgbOrder order) {
  const auto [samples, red, green, blue] = order;
  return {ColourSpace::kRgb, {{{0, red, samples}, {0, green, samples}, {0, blue, samples}}}};
}

inline constexpr PixelFormat kGreyFormat = PackedFormat(ColourSpace::kGrey, 1);
inline constexpr PixelFormat kYuvFormat = PackedFormat(ColourSpace::kYcbcr, 3);
inline constexpr PixelFormat kCmykFormat = PackedFormat(ColourSpace::kCmyk, 4);
inline constexpr PixelFormat kYcckFormat = PackedFormat(ColourSpace::kYcck, 4);

bool IsPixelFormat(int format);

// These need a format that is one.
ColourSpace SpaceOf(int format);
PixelFormat FormatOf(const exactdct_encode_settings& settings);
size_t RowBytes(const exactdct_encode_settings& settings, size_t plane);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_PIXEL_FORMAT_H_
