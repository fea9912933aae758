// web against its parts, as docs/size.md states them: libjpeg writes the file, on the oracle's DCT.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "tests/encoder/files/encoding.h"

namespace support {
namespace {

constexpr exactdct_scan kShortScript[] = {{3, {0, 1, 2}, 0, 0, 0, 0}, {1, {0}, 1, 2, 0, 0},
                                          {1, {0}, 3, 63, 0, 1},      {1, {1}, 1, 63, 0, 0},
                                          {1, {2}, 1, 63, 0, 0},      {1, {0}, 3, 63, 1, 0}};
constexpr exactdct_scan kSeparateDcScript[] = {
    {1, {0}, 0, 0, 0, 0}, {1, {1}, 0, 0, 0, 0}, {1, {2}, 0, 0, 0, 0}, kShortScript[1],
    kShortScript[2],      kShortScript[3],      kShortScript[4],      kShortScript[5]};

// The 64 divisors of a table, in zigzag order, where the file has them.
std::span<uint8_t> StatedTable(Bytes& file, uint8_t number) {
  const Bytes header = {0xFF, 0xDB, 0, 67, number};
  return {std::search(file.begin(), file.end(), header.begin(), header.end()) + std::ssize(header),
          64};
}

// Along each anti-diagonal in turn, downward on the odd ones.
std::array<size_t, 64> ZigzagOrder() {
  std::array<size_t, 64> order;
  size_t count = 0;
  for (size_t sum = 0; sum < 15; ++sum) {
    for (size_t i = 0; i <= sum; ++i) {
      const size_t y = sum % 2 != 0 ? i : sum - i, x = sum - y;
      if (x < 8 && y < 8) order[count++] = 8 * y + x;
    }
  }
  return order;
}

// Those that quantise. Chroma that comes halved is not sharpened, so its file states them.
std::array<Divisors, 2> WebDivisors(int quality, int sampling) {
  FileSettings settings = Defaults(16, 16);
  settings.web = 1;
  settings.quality = quality;
  settings.sampling = sampling;
  settings.format = EXACTDCT_PIXELS_YUV420P;
  Bytes file = Encode(settings, Mosaic(settings, 0));
  std::array<Divisors, 2> tables;
  for (uint8_t number = 0; number < 2; ++number) {
    for (size_t k = 0; k < 64; ++k) tables[number][ZigzagOrder()[k]] = StatedTable(file, number)[k];
  }
  return tables;
}

void Sharpen(std::span<uint8_t> stated, bool across, bool down) {
  const auto gain = [](size_t k) {
    return std::round(64 + 12.8 * (1 - std::cos(static_cast<double>(k) * std::numbers::pi / 8))) /
           64;
  };
  for (size_t k = 0; k < 64; ++k) {
    const size_t i = ZigzagOrder()[k];
    const double divisor = stated[k] * gain(across ? i % 8 : 0) * gain(down ? i / 8 : 0);
    stated[k] = static_cast<uint8_t>(std::min(std::round(divisor), 255.0));
  }
}

// For RGB input. `sampling` and `script` are what the settings should come to.
Bytes FromParts(const FileSettings& web, const Image& image, int sampling,
                std::span<const exactdct_scan> script) {
  const auto [luma, chroma] = WebDivisors(web.quality, sampling);
  FileSettings parts = web;
  parts.web = 0;
  parts.sampling = sampling;
  if (web.luma_table == nullptr) parts.luma_table = luma.data();
  if (web.chroma_table == nullptr) parts.chroma_table = chroma.data();
  parts.scans = script.data();
  parts.scan_count = script.size();
  Bytes file = Reference(parts, image, AttachOracleWithOvershoot);
  if (web.chroma_table == nullptr) {
    const bool both = sampling == EXACTDCT_SAMPLING_420;
    Sharpen(StatedTable(file, 1), both || sampling == EXACTDCT_SAMPLING_422,
            both || sampling == EXACTDCT_SAMPLING_440);
  }
  return file;
}

// Grey blocks on both sides of each of the rule's limits, and some colour. There are few kinds, so
// that the oracle knows most blocks already.
Image ClippedBlocks(size_t width, size_t height, Random& random) {
  std::vector<std::array<uint16_t, 64>> kinds;
  for (const int count : {1, 15, 16, 32, 63}) {
    for (const int other : {0, 1, 222, 223, 254}) {
      std::array<uint16_t, 64> block;
      for (int i = 0; i < 64; ++i) block[i * 27 % 64] = i < count ? 255 : other;
      kinds.push_back(block);
      for (uint16_t& sample : block) sample = 255 - sample;
      kinds.push_back(block);
    }
  }
  Image image = {width, height, std::vector<uint16_t>(3 * width * height)};
  for (size_t top = 0; top < height; top += 8) {
    for (size_t left = 0; left < width; left += 8) {
      const auto& block = kinds[random.Between(0, static_cast<int>(kinds.size()) - 1)];
      const bool is_coloured = top < 16 && random.OneIn(4);
      for (size_t y = top; y < std::min(top + 8, height); ++y) {
        for (size_t i = 3 * left; i < 3 * std::min(left + 8, width); ++i) {
          image.samples[3 * width * y + i] =
              is_coloured && i % 3 == 0 ? 90 : block[y % 8 * 8 + i / 3 % 8];
        }
      }
    }
  }
  return image;
}

FileSettings WebSettings(size_t width, size_t height, int quality) {
  FileSettings settings = Defaults(width, height);
  settings.web = 1;
  settings.quality = quality;
  return settings;
}

TEST(Web, IsItsPartsWithFullChromaAtHighQuality) {
  Random random(1);
  for (const int quality : {3, 40, 81, 82, 95, 99}) {
    const FileSettings web = WebSettings(random.Between(60, 90), random.Between(20, 50), quality);
    const Image image = ClippedBlocks(web.width, web.height, random);
    const int sampling = quality < 82 ? EXACTDCT_SAMPLING_420 : EXACTDCT_SAMPLING_444;
    EXPECT_TRUE(Encode(web, image) == FromParts(web, image, sampling, kShortScript)) << quality;
  }
}

TEST(Web, GivesWayToOtherFields) {
  Random random(2);
  const Image image = ClippedBlocks(67, 35, random);
  const Divisors table = Filled<Divisors>(9);
  for (const int sampling : {EXACTDCT_SAMPLING_422, EXACTDCT_SAMPLING_440, EXACTDCT_SAMPLING_411}) {
    FileSettings web = WebSettings(image.width, image.height, 90);
    web.sampling = sampling;
    web.optimise = 1;
    EXPECT_TRUE(Encode(web, image) == FromParts(web, image, sampling, {})) << sampling;
    web.luma_table = web.chroma_table = table.data();
    EXPECT_TRUE(Encode(web, image) == FromParts(web, image, sampling, {})) << sampling;
  }
}

TEST(Web, HasADcScanForEachComponentFrom320By320PixelsAt420) {
  Random random(3);
  for (const auto& [height, quality] : {std::pair{319, 75}, {320, 75}, {320, 82}}) {
    const FileSettings web = WebSettings(320, height, quality);
    const Image image = ClippedBlocks(web.width, web.height, random);
    const int sampling = quality < 82 ? EXACTDCT_SAMPLING_420 : EXACTDCT_SAMPLING_444;
    std::span<const exactdct_scan> script = kShortScript;
    if (height == 320 && quality < 82) script = kSeparateDcScript;
    EXPECT_TRUE(Encode(web, image) == FromParts(web, image, sampling, script)) << Describe(web);
  }
}

TEST(Threads, TargetsAndBandsDoNotChangeAFileOfWeb) {
  Random random(4);
  for (const int optimise : {0, 1}) {
    FileSettings web = WebSettings(1029, 203, 60);  // wider than a chunk, with stripes for threads
    web.optimise = optimise;
    const Image image = ClippedBlocks(web.width, web.height, random);
    const Bytes expected = FromParts(web, image, EXACTDCT_SAMPLING_420,
                                     std::span(kSeparateDcScript).first(optimise != 0 ? 0 : 8));
    for (const char* target : Targets()) {
      exactdct_options options = Options();
      options.target = target;
      web.options = &options;
      web.threads = web.threads % 3 + 1;
      EXPECT_TRUE(EncodeAnyhow(Create(web), web, image, random) == expected) << Describe(web);
    }
  }
}

int LargestLumaAc(const Bytes& file) {
  Compressor errors;
  jpeg_decompress_struct cinfo;
  cinfo.err = &errors.errors;
  jpeg_create_decompress(&cinfo);
  jpeg_mem_src(&cinfo, file.data(), file.size());
  jpeg_read_header(&cinfo, TRUE);
  jvirt_barray_ptr luma = jpeg_read_coefficients(&cinfo)[0];
  int largest = 0;
  for (JDIMENSION y = 0; y < cinfo.comp_info[0].height_in_blocks; ++y) {
    JBLOCKROW row =
        *cinfo.mem->access_virt_barray(reinterpret_cast<j_common_ptr>(&cinfo), luma, y, 1, FALSE);
    for (JDIMENSION x = 0; x < cinfo.comp_info[0].width_in_blocks; ++x) {
      for (size_t i = 1; i < 64; ++i) largest = std::max(largest, std::abs(row[x][i]));
    }
  }
  jpeg_destroy_decompress(&cinfo);
  return largest;
}

// Each coefficient is largest in the block that has the signs of its weights.
TEST(Web, KeepsTheLargestCoefficientsInRange) {
  Image image = {128, 64, std::vector<uint16_t>(3 * 128 * 64)};
  const auto weight = [](size_t at) {
    return std::cos(static_cast<double>((2 * (at % 8) + 1) * (at / 8 % 8)) * std::numbers::pi / 16);
  };
  for (size_t i = 0; i < image.samples.size(); ++i) {
    const size_t x = i / 3 % 128, y = i / 3 / 128;
    const bool is_speck = x % 64 == 0 && y == 0;  // DC's blocks need an edge to overshoot
    image.samples[i] = ((weight(x) * weight(y) > 0) == (x < 64)) != is_speck ? 255 : 0;
  }
  for (const int finest : {1, 2}) {
    Divisors table = Filled<Divisors>(finest);
    table[11] = 255;  // the most overshoot
    FileSettings web = WebSettings(image.width, image.height, 90);
    web.luma_table = table.data();
    web.optimise = 1;
    const Bytes file = Encode(web, image);
    EXPECT_TRUE(file == FromParts(web, image, EXACTDCT_SAMPLING_444, {})) << finest;
    // 8 (127 + 128) / 2 with no overshoot, and else 8 (139 + 128) / 2, over the divisor.
    EXPECT_EQ(LargestLumaAc(file), finest == 1 ? 1020 : 534);
  }
}

}  // namespace
}  // namespace support
