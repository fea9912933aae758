// max_size, and the compact tables.
#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "tests/encoder/files/random_settings.h"

namespace support {
namespace {

const Image& Flower() {
  static const Image image = ColourPhotograph("jxl/flower/flower_small.rgb.depth8.ppm");
  return image;
}

// The same settings, with the tables of a file in the place of whatever chose them.
struct WithTablesOf : FileSettings {
  WithTablesOf(const Bytes& file, const FileSettings& settings) : FileSettings(settings) {
    jpeg_decompress_struct header;
    header.err = &errors.errors;
    jpeg_create_decompress(&header);
    jpeg_mem_src(&header, file.data(), file.size());
    jpeg_read_header(&header, TRUE);
    if (JQUANT_TBL* table = header.quant_tbl_ptrs[0]) {
      std::ranges::copy(table->quantval, luma.begin());
    }
    if (JQUANT_TBL* table = header.quant_tbl_ptrs[1]) {
      std::ranges::copy(table->quantval, chroma.begin());
    }
    jpeg_destroy_decompress(&header);
    max_size = compact = 0;
    luma_table = luma.data();
    chroma_table = chroma.data();
  }

  Compressor errors;
  Divisors luma = Filled<Divisors>(1), chroma = luma;
};

TEST(MaxSize, IsFilledByAPhotograph) {
  const Bytes comment(5000);
  const exactdct_marker marker = {JPEG_COM, comment.data(), comment.size()};
  for (int i = 0; i < 12; ++i) {
    FileSettings settings = Defaults(Flower().width, Flower().height, kModes[i % 3]);
    settings.compact = i % 2;
    settings.sampling = EXACTDCT_SAMPLING_420 + i % 5;
    settings.markers = &marker;
    settings.marker_count = i / 6;
    settings.quality = 1;
    const size_t least = Encode(settings, Flower()).size();
    settings.quality = 100;
    const Bytes best = Encode(settings, Flower());
    for (settings.max_size = least + 99 * i; settings.max_size < best.size();
         settings.max_size += settings.max_size / 2) {
      const size_t size = Encode(settings, Flower()).size();
      EXPECT_LE(size, settings.max_size) << Describe(settings);
      EXPECT_GE(100 * size, 97 * settings.max_size) << Describe(settings);
    }
    settings.max_size = i % 2 == 0 ? 2 * best.size() : SIZE_MAX;
    EXPECT_TRUE(Encode(settings, Flower()) == best) << Describe(settings);
  }
}

// Returns the smallest size.
size_t ExpectTooSmall(const FileSettings& settings, const Image& image) {
  Bytes file;
  exactdct_output output = WritingTo(&file);
  const Band band(image, settings);
  EXPECT_EQ(exactdct_encode_rows(Create(settings).get(), &band.pixels, 0, image.height, &output),
            EXACTDCT_ERROR_SIZE_LIMIT);
  EXPECT_TRUE(file.empty());
  return output.size;
}

TEST(MaxSize, GivesAnOrdinaryFileThatFitsOrTheSmallestSize) {
  for (uint32_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const size_t width = random.Between(1, 70);
    RandomSettings settings(random, width, random.Between(1, seed % 2 == 0 ? 60 : 1100));
    settings.LeaveTablesToTheEncoder();
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + Describe(settings));
    const Image image = Mosaic(settings, seed);
    settings.max_size = random.Between(1, 100);
    const size_t smallest = ExpectTooSmall(settings, image);
    settings.max_size = smallest;
    EXPECT_LE(Encode(settings, image).size(), smallest);

    settings.max_size += random.Between(0, static_cast<int>(width * settings.height));
    const Bytes file = EncodeAnyhow(Create(settings), settings, image, random);
    EXPECT_LE(file.size(), settings.max_size);
    if (settings.precision == 12) continue;  // which not every libjpeg reads
    EXPECT_TRUE(file == Reference(WithTablesOf(file, settings), image));
  }
}

TEST(MaxSize, NeedsTheWholePictureAndRoomForIt) {
  FileSettings settings = Defaults(Flower().width, Flower().height);
  settings.max_size = 30000;
  const OwnedEncoder encoder = Create(settings);
  const Band band(Flower(), settings);
  const Guarded buffer(20000);
  exactdct_output output = {buffer.data(), 20000, nullptr, nullptr, 0};
  EXPECT_EQ(exactdct_encode_rows(encoder.get(), &band.pixels, 0, 16, &output), EXACTDCT_ERROR_ROWS);
  EXPECT_EQ(exactdct_encode_rows(encoder.get(), &band.pixels, 0, settings.height, &output),
            EXACTDCT_ERROR_SHORT_OUTPUT);
  EXPECT_EQ(output.size, Encode(settings, Flower()).size());
  settings.max_size = 1;
  settings.max_size = ExpectTooSmall(settings, Flower()) - 1;
  EXPECT_EQ(ExpectTooSmall(settings, Flower()), settings.max_size + 1);
}

TEST(MaxQuality, GivesTheFileOfThatQualityIfItFitsAndElseThatOfTheSize) {
  for (int i = 0; i < 8; ++i) {
    FileSettings alone = Defaults(Flower().width, Flower().height, kModes[i % 3]);
    alone.web = i % 2;
    alone.compact = i / 6;
    alone.quality = i % 4 < 2 ? 60 : 90;
    SCOPED_TRACE(Describe(alone));
    const Bytes file = Encode(alone, Flower());
    FileSettings both = alone;
    both.max_quality = std::exchange(both.quality, 0);
    for (const size_t limit : {size_t{0}, file.size(), 3 * file.size()}) {
      both.max_size = limit;
      EXPECT_TRUE(Encode(both, Flower()) == file) << limit;
    }
    for (const size_t limit : {file.size() - 1, file.size() / 2}) {
      both.max_size = alone.max_size = limit;
      EXPECT_TRUE(Encode(both, Flower()) == Encode(alone, Flower())) << limit;
    }
    both.max_size = alone.max_size = 100;
    EXPECT_EQ(ExpectTooSmall(both, Flower()), ExpectTooSmall(alone, Flower()));
  }
}

TEST(MaxQuality, IsWhatSetQualityChanges) {
  Random random(1);
  FileSettings alone = Defaults(90, 70);
  alone.web = 1;
  const Image image = Mosaic(alone, 1);
  FileSettings both = alone;
  both.max_size = 1000000;
  both.max_quality = 50;
  const OwnedEncoder encoder = Create(both);
  for (const int quality : {95, 20}) {
    alone.quality = quality;
    ASSERT_EQ(exactdct_encoder_set_quality(encoder.get(), quality), EXACTDCT_OK);
    EXPECT_TRUE(EncodeAnyhow(encoder, both, image, random) == Encode(alone, image));
  }
}

// A caller of release 0.3 has other bytes where the new fields are.
TEST(MaxQuality, IsNotReadFromTheSettingsOfRelease03) {
  FileSettings settings = Defaults(90, 70);
  const Image image = Mosaic(settings, 1);
  settings.max_size = 5000;
  const Bytes expected = Encode(settings, image);
  settings.size = 200;  // with 64-bit pointers
  settings.max_quality = 1;
  EXPECT_TRUE(Encode(settings, image) == expected);
}

TEST(Threads, TargetsAndEarlierFramesDoNotChangeAFileOfMaxSize) {
  Random random(1);
  for (const FileMode mode : kModes) {
    FileSettings settings = Defaults(Flower().width, Flower().height, mode);
    settings.sampling = EXACTDCT_SAMPLING_444;
    settings.max_size = 40000;
    const Bytes expected = Encode(settings, Flower());
    for (const char* target : Targets()) {
      exactdct_options options = Options();
      options.target = target;
      settings.options = &options;
      ++settings.threads;
      const OwnedEncoder encoder = Create(settings);
      EncodeAnyhow(encoder, settings, Mosaic(settings, mode), random);
      EXPECT_TRUE(EncodeAnyhow(encoder, settings, Flower(), random) == expected)
          << Describe(settings);
    }
  }
}

int LumaFactorOf(const Bytes& file) {
  constexpr uint8_t kFrame[] = {0xFF, 0xC2};
  return std::search(file.begin(), file.end(), std::begin(kFrame), std::end(kFrame))[11];
}

TEST(Web, TakesFullChromaWhenMaxSizeHasRoom) {
  FileSettings settings = Defaults(Flower().width, Flower().height);
  settings.web = 1;
  for (const auto& [limit, factors] : {std::pair{12000U, 0x22}, {120000U, 0x11}}) {
    settings.max_size = limit;
    const Bytes file = Encode(settings, Flower());
    EXPECT_EQ(LumaFactorOf(file), factors);
    EXPECT_LE(file.size(), limit);
    EXPECT_GE(file.size(), limit / 100 * 97);
  }
}

TEST(Compact, FilesAreBaselineAndGrowWithTheQuality) {
  for (const int sampling :
       {EXACTDCT_SAMPLING_420, EXACTDCT_SAMPLING_444, EXACTDCT_SAMPLING_GREY}) {
    FileSettings settings = Defaults(Flower().width, Flower().height, kOptimised);
    settings.sampling = sampling;
    settings.compact = 1;
    size_t before = 0;
    for (settings.quality = 1; settings.quality <= 100; settings.quality += 3) {
      const Bytes file = Encode(settings, Flower());
      const WithTablesOf tables(file, settings);
      EXPECT_LE(std::max(std::ranges::max(tables.luma), std::ranges::max(tables.chroma)), 255);
      EXPECT_GT(file.size(), before) << Describe(settings);
      before = file.size();
    }
  }
}

}  // namespace
}  // namespace support
