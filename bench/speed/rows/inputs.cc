#include "bench/speed/rows/inputs.h"

#include <algorithm>
#include <cmath>

#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/readers/picture.h"

namespace bench {

using support::Draw;
using support::Random;

namespace {

support::Bytes ReadAsRgb(const std::string& path) {
  using exactjpeg::FileFormat;
  exactjpeg::InputFile input(path);
  const FileFormat format = exactjpeg::DetectFormat(input);
  if (format == FileFormat::kY4m) {
    throw exactjpeg::Error(path, "is a video; give a PNM, PNG or JPEG");
  }
  const auto reader = exactjpeg::ReadPicture(format, input, {});
  const exactjpeg::Picture& picture = reader->picture();
  const size_t width = picture.width, height = picture.height, depth = picture.components();
  if (depth == 4) throw exactjpeg::Error(path, "is CMYK; give a grey or RGB picture");
  const size_t left = (std::max(width, kWidth) - kWidth) / 2;
  const size_t top = (std::max(height, kHeight) - kHeight) / 2;
  support::Bytes pixels(picture.row_size() * std::min(height, kHeight)), rgb;
  for (size_t y = 0; y < top; ++y) reader->ReadRows(pixels.data(), 1);
  reader->ReadRows(pixels.data(), std::min(height, kHeight));
  for (size_t i = 0; i < kWidth * kHeight; ++i) {
    const uint8_t* pixel =
        &pixels[(i / kWidth % height * width + (left + i % kWidth) % width) * depth];
    for (size_t channel = 0; channel < 3; ++channel) rgb.push_back(pixel[channel % depth]);
    if (picture.colour_space != JCS_YCbCr) continue;
    const double y = pixel[0], cb = pixel[1] - 128, cr = pixel[2] - 128;
    const double values[] = {y + 1.402 * cr, y - 0.344136 * cb - 0.714136 * cr, y + 1.772 * cb};
    for (size_t channel = 0; channel < 3; ++channel) {
      rgb[3 * i + channel] =
          static_cast<uint8_t>(std::clamp(std::lround(values[channel]), 0L, 255L));
    }
  }
  return rgb;
}

}  // namespace

Image LoadFrame(const std::string& path) { return {kWidth, kHeight, ReadAsRgb(path)}; }

Image Resized(const Image& image, size_t width, size_t height) {
  const size_t left = (std::max(image.width, width) - width) / 2;
  const size_t top = (std::max(image.height, height) - height) / 2;
  Image resized = {width, height, support::Bytes(3 * width * height)};
  for (size_t i = 0; i < width * height; ++i) {
    const size_t x = (left + i % width) % image.width, y = (top + i / width) % image.height;
    std::copy_n(&image.rgb[3 * (y * image.width + x)], 3, &resized.rgb[3 * i]);
  }
  return resized;
}

Image ColourNoise() {
  Random random(6);
  Image image = {kWidth, kHeight, support::Bytes(3 * kWidth * kHeight)};
  for (uint8_t& byte : image.rgb) byte = static_cast<uint8_t>(random.Between(0, 255));
  return image;
}

Image FromGrey(const Picture& picture) {
  Image image = {picture.width, picture.height, {}};
  for (const int sample : picture.samples) {
    image.rgb.insert(image.rgb.end(), 3, static_cast<uint8_t>(sample + 128));
  }
  return image;
}

Picture Component(const Image& image, size_t index) {
  constexpr double kWeights[3][3] = {
      {0.299, 0.587, 0.114}, {-0.168736, -0.331264, 0.5}, {0.5, -0.418688, -0.081312}};
  const double* weights = kWeights[index];
  const size_t step = index == 0 ? 1 : 2;
  return Draw(image.width / step, image.height / step, [&](size_t x, size_t y) {
    double sum = 0;
    for (size_t i = 0; i < step * step; ++i) {
      const uint8_t* pixel =
          &image.rgb[3 * ((step * y + i / step) * image.width + step * x + i % step)];
      sum += weights[0] * pixel[0] + weights[1] * pixel[1] + weights[2] * pixel[2];
    }
    const long value = std::lround(sum / static_cast<double>(step * step) - (index == 0 ? 128 : 0));
    return static_cast<int>(std::clamp(value, -128L, 127L));
  });
}

Picture Screenshot() {
  const Picture tile = support::Photograph("jxl/grayscale_patches.png");
  return Draw(kWidth, kHeight, [&](size_t x, size_t y) {
    return tile.samples[y % tile.height * tile.width + x % tile.width];
  });
}

Picture Noise() {
  Random random(1);
  return Draw(kWidth, kHeight, [&](size_t, size_t) { return random.Between(-128, 127); });
}

// A full screen of black on white, in 40 made-up 5x7 glyphs on a pitch that ignores the blocks.
Picture Text() {
  Random random(2);
  const Picture font = Draw(35, 40, [&](size_t, size_t) { return random.OneIn(3) ? -128 : 127; });
  const Picture page =
      Draw(kWidth / 6, kHeight / 10, [&](size_t, size_t) { return random.Between(0, 47); });
  return Draw(kWidth, kHeight, [&](size_t x, size_t y) {
    const size_t glyph = page.samples[y / 10 * page.width + x / 6];
    return glyph < 40 && x % 6 < 5 && y % 10 < 7 ? font.samples[35 * glyph + y % 10 * 5 + x % 6]
                                                 : 127;
  });
}

Picture FlatAreas() {
  Random random(3);
  const Picture panels = Draw(20, 20, [&](size_t, size_t) { return random.Between(-128, 127); });
  return Draw(kWidth, kHeight,
              [&](size_t x, size_t y) { return panels.samples[y / 54 * 20 + x / 100]; });
}

// Diagonal above, and radial below.
Picture Gradient() {
  return Draw(kWidth, kHeight, [](size_t x, size_t y) {
    const double radius = std::hypot(static_cast<double>(x) - 960, static_cast<double>(y) - 810);
    return (y < kHeight / 2 ? static_cast<int>(x + y) / 10 : static_cast<int>(radius / 4)) - 128;
  });
}

// Noise fills the four new bits.
Picture TwelveBit(const Picture& picture) {
  Random random(4);
  Picture deep = picture;
  for (int& sample : deep.samples) sample = 16 * sample + random.Between(0, 15);
  return deep;
}

HardPlane HardCasePlane(const std::string& kind) {
  support::Divisors divisors = {};
  support::Blocks blocks;
  for (const support::HardCase& entry : support::HardCases()) {
    if (entry.bits != 8 || entry.kind != kind) continue;
    if (divisors[entry.coefficient] == 0) divisors[entry.coefficient] = entry.divisor;
    if (divisors[entry.coefficient] == entry.divisor) blocks.push_back(entry.block);
  }
  std::ranges::replace(divisors, 0, 1);
  Random random(5);
  const int last = static_cast<int>(blocks.size()) - 1;
  const Picture choice =
      Draw(kWidth / 8, kHeight / 8, [&](size_t, size_t) { return random.Between(0, last); });
  const auto sample = [&](size_t x, size_t y) {
    return blocks[choice.samples[y / 8 * choice.width + x / 8]][y % 8 * 8 + x % 8];
  };
  return {Draw(kWidth, kHeight, sample), divisors};
}

}  // namespace bench
