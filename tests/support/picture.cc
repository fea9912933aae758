#include "tests/support/picture.h"

#include <png.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

namespace support {
namespace {

Picture ReadPng(const std::string& path) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  if (!png_image_begin_read_from_file(&image, path.c_str())) return {};
  image.format = PNG_FORMAT_GRAY;
  std::vector<uint8_t> grey(PNG_IMAGE_SIZE(image));
  if (!png_image_finish_read(&image, nullptr, grey.data(), 0, nullptr)) return {};
  return Draw(image.width, image.height,
              [&](size_t x, size_t y) { return grey[y * image.width + x] - 128; });
}

Picture ReadPgm(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string magic;
  size_t width = 0, height = 0;
  int most = 0;
  (file >> magic >> width >> height >> most).ignore();
  const Picture picture = Draw(width, height, [&](size_t, size_t) {
    const int first = file.get();
    return (most > 255 ? 256 * first + file.get() : first) - (most + 1) / 2;
  });
  return file && magic == "P5" ? picture : Picture{};
}

}  // namespace

Blocks Picture::ToBlocks() const {
  Blocks blocks;
  for (size_t top = 0; top < height; top += 8) {
    for (size_t left = 0; left < width; left += 8) {
      Block& block = blocks.emplace_back();
      for (size_t i = 0; i < 64; ++i) {
        block[i] =
            samples[std::min(top + i / 8, height - 1) * width + std::min(left + i % 8, width - 1)];
      }
    }
  }
  return blocks;
}

Picture Photograph(const std::string& name) {
  const std::string path = TESTDATA_PATH "/" + name;
  Picture picture = name.ends_with(".png") ? ReadPng(path) : ReadPgm(path);
  if (picture.samples.empty()) throw std::runtime_error("cannot read " + path);
  return picture;
}

}  // namespace support
