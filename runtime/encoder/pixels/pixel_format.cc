#include "runtime/encoder/pixels/pixel_format.h"

#include <algorithm>
#include <iterator>

namespace exactdct {
namespace {

constexpr PixelFormat::Sources kThreePlanes = {{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}}};

constexpr PixelFormat PlanarYuv(uint8_t h_expand, uint8_t v_expand) {
  return {ColourSpace::kYcbcr, kThreePlanes, 3, h_expand, v_expand};
}

// These two take the place of each channel's first sample.
constexpr PixelFormat Packed422(uint8_t y, uint8_t u, uint8_t v) {
  return {ColourSpace::kYcbcr, {{{0, y, 2}, {0, u, 4}, {0, v, 4}}}, 1, 2, 1};
}
constexpr PixelFormat SemiPlanar420(uint8_t u, uint8_t v) {
  return {ColourSpace::kYcbcr, {{{0, 0, 1}, {1, u, 2}, {1, v, 2}}}, 2, 2, 2};
}

// By EXACTDCT_PIXELS_*.
constexpr PixelFormat kFormats[] = {kGreyFormat,
                                    RgbFormat({3, 0, 1, 2}),               // RGB
                                    RgbFormat({3, 2, 1, 0}),               // BGR
                                    RgbFormat({4, 0, 1, 2}),               // RGBX
                                    RgbFormat({4, 2, 1, 0}),               // BGRX
                                    RgbFormat({4, 1, 2, 3}),               // XRGB
                                    RgbFormat({4, 3, 2, 1}),               // XBGR
                                    kYuvFormat,                            // YUV
                                    Packed422(0, 1, 3),                    // YUYV
                                    SemiPlanar420(0, 1),                   // NV12
                                    PlanarYuv(2, 2),                       // YUV420P
                                    PlanarYuv(2, 1),                       // YUV422P
                                    PlanarYuv(1, 1),                       // YUV444P
                                    Packed422(1, 0, 2),                    // UYVY
                                    Packed422(0, 3, 1),                    // YVYU
                                    SemiPlanar420(1, 0),                   // NV21
                                    {ColourSpace::kRgb, kThreePlanes, 3},  // RGBP
                                    kCmykFormat,
                                    kYcckFormat};
static_assert(std::size(kFormats) == EXACTDCT_PIXELS_YCCK + 1);

}  // namespace

bool IsPixelFormat(int format) { return static_cast<size_t>(format) < std::size(kFormats); }

ColourSpace SpaceOf(int format) { return kFormats[format].space; }

PixelFormat FormatOf(const exactdct_encode_settings& settings) {
  PixelFormat format = kFormats[settings.format];
  format.limited_range = settings.limited_range != 0;
  format.bt709 = format.space == ColourSpace::kYcbcr && settings.matrix == EXACTDCT_MATRIX_BT709;
  return format;
}

size_t RowBytes(const exactdct_encode_settings& settings, size_t plane) {
  const PixelFormat& format = kFormats[settings.format];
  size_t samples = 0;
  for (size_t i = 0; i < format.sources.size(); ++i) {
    if (format.sources[i].plane != plane) continue;
    samples =
        std::max(samples, DivideUp(settings.width, format.HExpand(i)) * format.sources[i].step);
  }
  return samples * (settings.precision == 8 ? 1 : 2);
}

}  // namespace exactdct
