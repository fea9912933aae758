// The program hides a FastPngRows that gives up, since libpng takes over. These tests do not.

#include "tests/exactjpeg/readers/png_rows.h"

#include <gtest/gtest.h>

#include <random>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {
namespace {

// Every filter follows every other. Small differences bring Paeth's ties, and large ones wrap.
std::string RandomRaster(const TrialPng& png, unsigned spread, std::mt19937& random) {
  std::string raster;
  for (size_t y = 0; y < png.height; ++y) {
    raster += static_cast<char>(random() % 5);
    for (size_t x = 0; x < png.width * png.pixel_size; ++x) {
      raster += static_cast<char>(random() % spread - spread / 2);
    }
  }
  return raster;
}

TEST(FastPngRows, GivesLibpngsPixelsForEveryFilterAndWayOfCuttingTheStream) {
  std::mt19937 random(1);
  for (size_t pixel_size = 1; pixel_size <= 4; ++pixel_size) {
    for (const size_t width : {1, 2, 7, 600}) {
      for (const size_t chunk_size : {1, 5, 8192, 1 << 20}) {
        TrialPng png = {width, chunk_size < 8192 ? 9U : 150U, pixel_size, chunk_size};
        for (const auto& [spread, level] : {std::pair{3U, 1}, {256U, 0}, {256U, 6}}) {
          png.stream = Deflated(RandomRaster(png, spread, random), level);
          const std::optional<Bytes> pixels = png.ReadFast();
          ASSERT_TRUE(pixels && pixels == png.ReadWithLibpng())
              << pixel_size << " " << width << " " << chunk_size << " " << spread << " " << level;
        }
      }
    }
  }
}

TEST(FastPngRows, GivesUpAtAnyCutOrChangeThatLibpngNotices) {
  std::mt19937 random(2);
  TrialPng png = {11, 9, 3, 1000};
  const std::string raster = RandomRaster(png, 5, random), whole = Deflated(raster, 6);
  for (size_t at = 0; at < whole.size(); ++at) {
    png.stream = whole.substr(0, at);
    EXPECT_FALSE(png.ReadFast()) << at;
    for (int bit = 0; bit < 8; ++bit) {
      png.stream = whole;
      png.stream[at] = static_cast<char>(whole[at] ^ 1 << bit);
      const std::optional<Bytes> pixels = png.ReadFast();
      EXPECT_TRUE(!pixels || pixels == png.ReadWithLibpng()) << at << " " << bit;
    }
  }
  for (const std::string& stream :
       {whole + '\0', whole + std::string(2000, '\0'), Deflated(raster + '\0', 6),
        Deflated(raster.substr(0, raster.size() - 1), 6), Deflated('\5' + raster.substr(1), 6)}) {
    png.stream = stream;
    EXPECT_FALSE(png.ReadFast());
  }
}

TEST(FastPngRows, SparesLibpngAllThePixelsOfAPhotograph) {
  InputFile input(TESTDATA_PATH "/external/wesaturate/500px/u76c0g_bliznaca_srgb8.png");
  const auto reader = ReadPng(input, {});
  const std::optional<uint64_t> unread = input.Remaining();
  Bytes pixels(reader->picture().row_size() * reader->picture().height);
  reader->ReadRows(pixels.data(), reader->picture().height);
  reader->Finish();
  EXPECT_GT(unread, 100'000);
  EXPECT_EQ(input.Remaining(), unread);
}

}  // namespace
}  // namespace exactjpeg
