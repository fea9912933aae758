#include "runtime/encoder/pixels/pixel_format.h"

#include <algorithm>
#include <iterator>

namespace exactdct {
namespace {

constexpr std::array<PixelFormat::Source, 3> kThreePlanes = {{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}}};

// By EXACTDCT_PIXELS_*.
constexpr PixelFormat kFormats[] = {kGreyFormat,
                                    RgbFormat({3, 0, 1, 2}),
                                    RgbFormat({3, 2, 1, 0}),
                                    RgbFormat({4, 0, 1, 2}),
                                    RgbFormat({4, 2, 1, 0}),
                                    RgbFormat({4, 1, 2, 3}),
                                    RgbFormat({4, 3, 2, 1}),
                                    kYuvFormat,
                                    {1, {}, {{{0, 0, 2}, {0, 1, 4}, {0, 3, 4}}}, 2, 1, false},
                                    {2, {}, {{{0, 0, 1}, {1, 0, 2}, {1, 1, 2}}}, 2, 2, false},
                                    {3, {}, kThreePlanes, 2, 2, false},
                                    {3, {}, kThreePlanes, 2, 1, false},
                                    {3, {}, kThreePlanes, 1, 1, false}};
static_assert(std::size(kFormats) == EXACTDCT_PIXELS_YUV444P + 1);

}  // namespace

bool IsPixelFormat(int format) { return static_cast<size_t>(format) < std::size(kFormats); }

ColourSpace SpaceOf(int format) {
  if (format == EXACTDCT_PIXELS_GREY) return ColourSpace::kGrey;
  return kFormats[format].rgb.samples != 0 ? ColourSpace::kRgb : ColourSpace::kYcbcr;
}

PixelFormat FormatOf(const exactdct_encode_settings& settings) {
  PixelFormat format = kFormats[settings.format];
  format.limited_range = settings.limited_range != 0;
  return format;
}

size_t LineBytes(const exactdct_encode_settings& settings, size_t plane) {
  const PixelFormat& format = kFormats[settings.format];
  size_t samples = settings.width * format.rgb.samples;
  for (size_t i = 0; i < format.sources.size(); ++i) {
    if (format.sources[i].plane != plane) continue;
    const size_t count = DivideUp(settings.width, i == 0 ? 1 : format.chroma_across);
    samples = std::max(samples, count * format.sources[i].step);
  }
  return samples * (settings.precision == 8 ? 1 : 2);
}

}  // namespace exactdct
