// The density of files that have no JFIF marker by default. CMYK's is among the random settings.
#include <gtest/gtest.h>

#include "tests/encoder/files/encoding.h"

namespace support {
namespace {

FileSettings RgbWithDensity() {
  FileSettings settings = Defaults(20, 20);
  settings.colour_space = EXACTDCT_COLOUR_RGB;
  settings.density_unit = 1;
  settings.density_x = 300;
  settings.density_y = 72;
  return settings;
}

TEST(Density, OfAnRgbFileIsInExif) {
  // clang-format off
  const Bytes exif = {
      0xFF, 0xE1, 0, 74, 'E', 'x', 'i', 'f', 0, 0, 'M', 'M', 0, 42, 0, 0, 0, 8, 0, 3,
      1, 0x1A, 0, 5, 0, 0, 0, 1, 0, 0, 0, 50,  // XResolution, a fraction at 50
      1, 0x1B, 0, 5, 0, 0, 0, 1, 0, 0, 0, 58,  // YResolution
      1, 0x28, 0, 3, 0, 0, 0, 1, 0, 2, 0, 0,   // ResolutionUnit: inches
      0, 0, 0, 0, 0, 0, 1, 44, 0, 0, 0, 1, 0, 0, 0, 72, 0, 0, 0, 1};
  // clang-format on
  const FileSettings settings = RgbWithDensity();
  const Image image = Mosaic(settings, 0);
  Bytes expected = Reference(settings, image);
  expected.insert(expected.begin() + 2, exif.begin(), exif.end());
  EXPECT_TRUE(Encode(settings, image) == expected);
}

TEST(Density, LeavesTheCallersExifTheOnlyOne) {
  FileSettings settings = RgbWithDensity();
  const exactdct_marker marker = {0xE1, "Exif\0\0II*", 10};
  settings.markers = &marker;
  settings.marker_count = 1;
  const Image image = Mosaic(settings, 0);
  EXPECT_TRUE(Encode(settings, image) == Reference(settings, image));
}

}  // namespace
}  // namespace support
