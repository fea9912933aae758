#include "tests/encoder/files/image.h"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <stdexcept>
#include <string_view>

namespace support {
namespace {

// What repeats along a plane's row: the channel of each sample, or x for one that is ignored.
struct PlaneForm {
  std::string_view channels;
  size_t pixels = 1;
};

struct FormatForm {
  PlaneForm planes[3];
  size_t across = 1, down = 1;
};

// By EXACTDCT_PIXELS_*.
constexpr FormatForm kFormats[] = {{{{"0"}}},
                                   {{{"012"}}},
                                   {{{"210"}}},
                                   {{{"012x"}}},
                                   {{{"210x"}}},
                                   {{{"x012"}}},
                                   {{{"x210"}}},
                                   {{{"012"}}},
                                   {{{"0102", 2}}, 2, 1},
                                   {{{"0"}, {"12", 2}}, 2, 2},
                                   {{{"0"}, {"1", 2}, {"2", 2}}, 2, 2},
                                   {{{"0"}, {"1", 2}, {"2", 2}}, 2, 1},
                                   {{{"0"}, {"1"}, {"2"}}},
                                   {{{"1020", 2}}, 2, 1},
                                   {{{"0201", 2}}, 2, 1},
                                   {{{"0"}, {"21", 2}}, 2, 2},
                                   {{{"0"}, {"1"}, {"2"}}},
                                   {{{"0120"}}},
                                   {{{"0120"}}}};

constexpr uint16_t kJunk = 0xF5F5;  // out of range at 12 bits
constexpr size_t kTileSide = 16, kTileSamples = 3 * kTileSide * kTileSide, kTiles = 32;

std::vector<uint16_t> Tiles() {
  Random random(1);
  std::vector<uint16_t> samples;
  for (size_t tile = 0; tile < kTiles; ++tile) {
    const int spread = tile < 4 ? 0 : 1 << random.Between(4, 14), slope = random.Between(0, 9);
    int levels[3];
    for (int& level : levels) level = tile < 2 ? tile == 0 ? 0 : 4095 : random.Between(0, 4095);
    for (int i = 0; i < int{kTileSamples}; ++i) {
      const int change = spread == 0 ? 0 : i % 48 * slope + random.Between(-spread, spread);
      const int stripes = (i / 12 + i % 3 / 2) % 2 * 4095;  // the largest AC values
      samples.push_back(tile == 3 ? stripes : std::clamp(levels[i % 3] + change, 0, 4095));
    }
  }
  return samples;
}

Image Blank(const exactdct_encode_settings& settings) {
  return {settings.width, settings.height,
          std::vector<uint16_t>(3 * settings.width * settings.height)};
}

}  // namespace

bool IsRgb(int format) {
  return (format >= EXACTDCT_PIXELS_RGB && format <= EXACTDCT_PIXELS_XBGR) ||
         format == EXACTDCT_PIXELS_RGBP;
}
bool HasInk(int format) { return format == EXACTDCT_PIXELS_CMYK || format == EXACTDCT_PIXELS_YCCK; }
size_t ChromaAcross(int format) { return kFormats[format].across; }
size_t ChromaDown(int format) { return kFormats[format].down; }

uint16_t Image::Sample(int format, size_t x, size_t y, size_t channel) const {
  if (channel != 0) {
    x &= 0 - ChromaAcross(format);
    y &= 0 - ChromaDown(format);
  }
  return samples[3 * (y * width + x) + channel];
}

Image Mosaic(const exactdct_encode_settings& settings, uint32_t seed) {
  static const std::vector<uint16_t> tiles = Tiles();
  Random random(seed);
  Image image = Blank(settings);
  // Long runs of one tile give runs of empty blocks that cross from one thread's rows to another's.
  const int run = 1 << (random.OneIn(2) ? 0 : random.Between(0, 10));
  const uint16_t* tile = &tiles[random.Between(0, kTiles - 1) * kTileSamples];
  for (size_t top = 0; top < image.height; top += kTileSide) {
    for (size_t left = 0; left < image.width; left += kTileSide) {
      if (random.OneIn(run)) tile = &tiles[random.Between(0, kTiles - 1) * kTileSamples];
      for (size_t y = 0; y < std::min(kTileSide, image.height - top); ++y) {
        uint16_t* row = &image.samples[3 * ((top + y) * image.width + left)];
        for (size_t i = 0; i < 3 * std::min(kTileSide, image.width - left); ++i) {
          row[i] = tile[3 * kTileSide * y + i] >> (12 - settings.precision);
        }
      }
    }
  }
  return image;
}

Image Noise(const exactdct_encode_settings& settings, uint32_t seed, bool only_extremes) {
  Random random(seed);
  Image image = Blank(settings);
  const int top = (1 << settings.precision) - 1;
  for (uint16_t& sample : image.samples) {
    sample = only_extremes ? top * random.Between(0, 1) : random.Between(0, top);
  }
  return image;
}

Image ColourPhotograph(const char* name) {
  const std::string path = std::string(TESTDATA_PATH "/") + name;
  std::ifstream file(path, std::ios::binary);
  std::string magic;
  Image image = {};
  int top = 0;
  (file >> magic >> image.width >> image.height >> top).ignore();
  image.samples.resize(3 * image.width * image.height);
  for (uint16_t& sample : image.samples) {
    sample = file.rdbuf()->sbumpc();
    if (top > 255) sample = 256 * sample + file.rdbuf()->sbumpc();
  }
  if (magic != "P6") throw std::runtime_error("cannot read " + path);
  return image;
}

Band::Band(const Image& image, const exactdct_encode_settings& settings, size_t first, size_t rows,
           Placement placement) {
  const FormatForm& format = kFormats[settings.format];
  const size_t bytes = settings.precision == 8 ? 1 : 2;
  for (size_t p = 0; p < 3 && !format.planes[p].channels.empty(); ++p) {
    const auto [channels, step] = format.planes[p];
    const size_t down = p == 0 ? 1 : format.down, top = first / down;
    const size_t count = (first + rows - 1) / down + 1 - top;
    Place(p, (image.width + step - 1) / step * channels.size() * bytes, count, placement);
    for (size_t y = 0; y < count; ++y) {
      auto* out = static_cast<uint8_t*>(const_cast<void*>(pixels.planes[p])) +
                  static_cast<ptrdiff_t>(y) * pixels.strides[p];
      const uint16_t* row = &image.samples[3 * image.width * (top + y) * down];
      for (size_t x = 0; x < image.width; x += step) {
        for (size_t i = 0; i < channels.size(); ++i, out += bytes) {
          const size_t at =
              step == 2 && i >= 2 && channels[i] == '0' ? x + 1 : x;  // the second Y of YUYV
          const bool ignored = channels[i] == 'x' || at == image.width;
          const uint16_t sample = ignored ? kJunk : row[3 * at + channels[i] - '0'];
          *out = static_cast<uint8_t>(sample);
          if (bytes == 2) std::memcpy(out, &sample, 2);
        }
      }
    }
    if (placement.gaps == Placement::kNone && !placement.upside_down) pixels.strides[p] = 0;
  }
}

void Band::Place(size_t plane, size_t bytes, size_t rows, Placement placement) {
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t stride = placement.gaps == Placement::kNone   ? bytes
                        : placement.gaps == Placement::kJunk ? bytes + 1 + (rows + plane) % 70
                                                             : (bytes / page + 2) * page;
  const size_t size = (rows - 1) * stride + bytes;
  uint8_t* const start = planes_.emplace_back(size, placement.flush_at_end).data();
  if (placement.gaps == Placement::kJunk) std::memset(start, kJunk & 0xFF, size);
  for (size_t y = 1; y < rows && placement.gaps == Placement::kGuardPages; ++y) {
    uint8_t* const gap = start + (placement.flush_at_end ? (y - 1) * stride + bytes  //
                                                         : y * stride - page);
    if (mprotect(gap, page, PROT_NONE) != 0) throw std::bad_alloc();
  }
  pixels.planes[plane] = placement.upside_down ? start + size - bytes : start;
  pixels.strides[plane] = (placement.upside_down ? -1 : 1) * static_cast<ptrdiff_t>(stride);
}

}  // namespace support
