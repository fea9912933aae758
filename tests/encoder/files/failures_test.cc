// Bad settings and arguments, outputs that fail, and the bound that keeps a buffer from doing so.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/encoder/files/random_settings.h"

namespace support {
namespace {

TEST(Settings, HaveTheDocumentedDefaults) {
  FileSettings settings;
  EXPECT_EQ(exactdct_encode_defaults(nullptr, sizeof(settings)), EXACTDCT_ERROR_NULL_POINTER);
  for (const size_t size : {size_t{0}, sizeof(settings) - 4, sizeof(settings) + 8}) {
    EXPECT_EQ(exactdct_encode_defaults(&settings, size), EXACTDCT_ERROR_SETTINGS_SIZE);
  }
  settings = Defaults(20, 20);
  EXPECT_EQ(settings.threads, 1);
  const Image image = Mosaic(settings, 0);
  const Band band(image, settings);
  Compressor cinfo;
  cinfo.SetDefaults(20, 20, JCS_RGB);
  jpeg_start_compress(&cinfo, TRUE);
  AttachOracle(&cinfo);
  cinfo.WritePixels(static_cast<const uint8_t*>(band.pixels.planes[0]), 60);
  EXPECT_TRUE(Encode(settings, image) == cinfo.file);
}

// Whatever follows the shorter struct is neither written nor read.
TEST(Settings, OfTheSizeOfRelease02StillServe) {
  constexpr size_t kSize = 152;  // with 64-bit pointers
  const Guarded memory(kSize);
  auto* const old = reinterpret_cast<FileSettings*>(memory.data());
  ASSERT_EQ(exactdct_encode_defaults(old, kSize), EXACTDCT_OK);
  old->width = old->height = 20;
  const FileSettings settings = Defaults(20, 20);
  const Image image = Mosaic(settings, 0);
  Random random(0);
  EXPECT_TRUE(EncodeAnyhow(Create(*old), settings, image, random) == Reference(settings, image));
  EXPECT_EQ(exactdct_encode_bound(20, 20, old), exactdct_encode_bound(20, 20, &settings));
}

const Divisors kOnes = Filled<Divisors>(1), kEndsInZero = [] {
  Divisors table = kOnes;
  table[63] = 0;
  return table;
}();

void SetMarker(FileSettings& settings, exactdct_marker marker) {
  static exactdct_marker markers[2] = {{0xFE, "", 0}};
  markers[1] = marker;
  settings.markers = markers;
  settings.marker_count = 2;
}

exactdct_options& SetOptions(FileSettings& settings) {
  static exactdct_options options;
  settings.options = &options;
  return options = Options();
}

void SetComponents(FileSettings& settings, exactdct_component first, exactdct_component others) {
  static exactdct_component components[3];
  components[0] = first;
  components[1] = components[2] = others;
  settings.components = components;
}

TEST(Settings, ThatAreBadHaveTheirOwnStatusAndNoBound) {
  using S = FileSettings&;
  const std::pair<exactdct_status, void (*)(S)> cases[] = {
      {EXACTDCT_ERROR_SETTINGS_SIZE, [](S s) { s.size += 8; }},
      {EXACTDCT_ERROR_SETTINGS_SIZE, [](S s) { s.size = 0; }},
      {EXACTDCT_ERROR_DIMENSIONS, [](S s) { s.width = 0; }},
      {EXACTDCT_ERROR_DIMENSIONS, [](S s) { s.height = 0; }},
      {EXACTDCT_ERROR_DIMENSIONS, [](S s) { s.width = 65501; }},
      {EXACTDCT_ERROR_DIMENSIONS, [](S s) { s.height = SIZE_MAX; }},
      {EXACTDCT_ERROR_PIXEL_FORMAT, [](S s) { s.format = -1; }},
      {EXACTDCT_ERROR_PIXEL_FORMAT, [](S s) { s.format = kLastFormat + 1; }},
      {EXACTDCT_ERROR_PRECISION, [](S s) { s.precision = 10; }},
      {EXACTDCT_ERROR_SAMPLING, [](S s) { s.sampling = -1; }},
      {EXACTDCT_ERROR_SAMPLING, [](S s) { s.sampling = EXACTDCT_SAMPLING_411 + 1; }},
      {EXACTDCT_ERROR_QUALITY, [](S s) { s.quality = 0; }},
      {EXACTDCT_ERROR_QUALITY, [](S s) { s.quality = 101; }},
      {EXACTDCT_ERROR_QUALITY, [](S s) { s.max_quality = 101, s.max_size = 999; }},
      {EXACTDCT_ERROR_QUALITY, [](S s) { s.max_quality = -1; }},
      {EXACTDCT_ERROR_ZERO_DIVISOR, [](S s) { s.luma_table = kEndsInZero.data(); }},
      {EXACTDCT_ERROR_ZERO_DIVISOR, [](S s) { s.chroma_table = kEndsInZero.data(); }},
      {EXACTDCT_ERROR_TABLE_CONFLICT, [](S s) { s.luma_table = kOnes.data(), s.compact = 1; }},
      {EXACTDCT_ERROR_TABLE_CONFLICT, [](S s) { s.chroma_table = kOnes.data(), s.max_size = 999; }},
      {EXACTDCT_ERROR_TABLE_CONFLICT,
       [](S s) {
         SetComponents(s, {1, 1, 2, kOnes.data()}, {1, 1, 1, nullptr}), s.compact = 1;
       }},
      {EXACTDCT_ERROR_ZERO_DIVISOR,
       [](S s) {
         SetComponents(s, {1, 1, 3, kEndsInZero.data()}, {1, 1, 1, nullptr});
       }},
      {EXACTDCT_ERROR_SAMPLING_FACTORS,
       [](S s) {
         SetComponents(s, {0, 1, 0, nullptr}, {1, 1, 1, nullptr});
       }},
      {EXACTDCT_ERROR_SAMPLING_FACTORS,
       [](S s) {
         SetComponents(s, {1, 1, 0, nullptr}, {1, 5, 1, nullptr});
       }},
      {EXACTDCT_ERROR_MCU_SIZE,
       [](S s) {
         SetComponents(s, {3, 3, 0, nullptr}, {1, 1, 1, nullptr});
       }},
      {EXACTDCT_ERROR_TABLE_NUMBER,
       [](S s) {
         SetComponents(s, {1, 1, 4, kOnes.data()}, {1, 1, 1, nullptr});
       }},
      {EXACTDCT_ERROR_TABLE_NUMBER,
       [](S s) {
         SetComponents(s, {1, 1, 0, nullptr}, {1, 1, 2, nullptr});
       }},
      {EXACTDCT_ERROR_TABLE_NUMBER,
       [](S s) {
         SetComponents(s, {1, 1, 0, kOnes.data()}, {1, 1, 0, kEndsInZero.data()});
       }},
      {EXACTDCT_ERROR_COLOUR_SPACE, [](S s) { s.colour_space = 3; }},
      {EXACTDCT_ERROR_COLOUR_SPACE, [](S s) { s.colour_space = EXACTDCT_COLOUR_YCCK; }},
      {EXACTDCT_ERROR_COLOUR_SPACE,
       [](S s) { s.colour_space = EXACTDCT_COLOUR_RGB, s.format = EXACTDCT_PIXELS_NV12; }},
      {EXACTDCT_ERROR_COLOUR_SPACE,
       [](S s) { s.sampling = EXACTDCT_SAMPLING_GREY, s.format = EXACTDCT_PIXELS_CMYK; }},
      {EXACTDCT_ERROR_MATRIX, [](S s) { s.matrix = 2; }},
      {EXACTDCT_ERROR_NULL_POINTER, [](S s) { s.scan_count = 1; }},
      {EXACTDCT_ERROR_RESTART, [](S s) { s.restart_mcus = 65536; }},
      {EXACTDCT_ERROR_RESTART, [](S s) { s.restart_rows = -1; }},
      {EXACTDCT_ERROR_THREADS, [](S s) { s.threads = -1; }},
      {EXACTDCT_ERROR_OPTIONS_SIZE, [](S s) { SetOptions(s).size = 0; }},
      {EXACTDCT_ERROR_FRS, [](S s) { SetOptions(s).frs[63] = 4; }},
      {EXACTDCT_ERROR_ESTIMATOR, [](S s) { SetOptions(s).estimator = 3; }},
      {EXACTDCT_ERROR_TARGET, [](S s) { SetOptions(s).target = "mmx"; }},
      {EXACTDCT_ERROR_DENSITY, [](S s) { s.density_unit = 3; }},
      {EXACTDCT_ERROR_DENSITY, [](S s) { s.density_x = 0; }},
      {EXACTDCT_ERROR_DENSITY, [](S s) { s.density_y = 65536; }},
      {EXACTDCT_ERROR_NULL_POINTER, [](S s) { s.marker_count = 1; }},
      {EXACTDCT_ERROR_NULL_POINTER, [](S s) { SetMarker(s, {0xE1, nullptr, 1}); }},
      {EXACTDCT_ERROR_MARKER, [](S s) { SetMarker(s, {0xDF, "", 1}); }},
      {EXACTDCT_ERROR_MARKER, [](S s) { SetMarker(s, {0xF0, "", 1}); }},
      {EXACTDCT_ERROR_MARKER, [](S s) { SetMarker(s, {0xE1, "", 65534}); }},
      {EXACTDCT_ERROR_NULL_POINTER, [](S s) { s.icc_size = 1; }},
      {EXACTDCT_ERROR_ICC_SIZE, [](S s) { s.icc_profile = "", s.icc_size = 16707346; }}};
  for (size_t i = 0; i < std::size(cases); ++i) {
    FileSettings settings = Defaults(16, 16);
    cases[i].second(settings);
    exactdct_encoder* encoder = nullptr;
    EXPECT_EQ(exactdct_encoder_create(&settings, &encoder), cases[i].first) << "case " << i;
    EXPECT_EQ(encoder, nullptr);
    EXPECT_EQ(exactdct_encode_bound(settings.width, settings.height, &settings), 0U)
        << "case " << i;
  }
}

TEST(Settings, ThatAreIgnoredMayBeAnything) {
  FileSettings settings = Defaults(16, 16);
  const size_t bound = exactdct_encode_bound(16, 16, &settings);
  settings.max_size = 9999;
  settings.quality = 0;
  EXPECT_NO_THROW(Create(settings));
  settings = Defaults(0, SIZE_MAX);
  EXPECT_EQ(exactdct_encode_bound(16, 16, &settings), bound);
}

TEST(Scripts, AreRefusedJustWhereLibjpegRefusesThem) {
  size_t refused = 0;
  for (uint32_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    std::vector<exactdct_scan> script = RandomScript(random, 3, 8);
    const auto any = [&] {
      return script.begin() + random.Between(0, static_cast<int>(script.size()) - 1);
    };
    exactdct_scan& scan = *any();
    int* const fields[] = {&scan.component_count,
                           scan.components,
                           scan.components + 1,
                           &scan.first,
                           &scan.last,
                           &scan.high,
                           &scan.low};
    if (seed % 4 == 0) {
      std::swap(scan, *any());
    } else if (seed % 4 == 1 && script.size() > 1) {
      script.erase(any());
    } else {
      int& field = *fields[random.Between(0, 6)];
      field += random.Between(-2, 2);
    }
    FileSettings settings = Defaults(8, 8);
    settings.scans = script.data();
    settings.scan_count = script.size();
    exactdct_status expected = EXACTDCT_OK;
    try {
      Compressor cinfo;
      Configure(settings, cinfo);
      jpeg_start_compress(&cinfo, TRUE);
    } catch (const std::runtime_error&) {
      expected = EXACTDCT_ERROR_SCANS;
      ++refused;
    }
    // libjpeg-turbo 3 takes a first scan of this form to ask for its lossless mode.
    if (script[0].first != 0 && script[0].last == 0) expected = EXACTDCT_ERROR_SCANS;
    exactdct_encoder* encoder = nullptr;
    ASSERT_EQ(exactdct_encoder_create(&settings, &encoder), expected) << "seed " << seed;
    exactdct_encoder_destroy(encoder);
  }
  EXPECT_GT(refused, 1000U);
  EXPECT_LT(refused, 2500U);
}

TEST(Calls, RefuseBadArguments) {
  const FileSettings settings = Defaults(4, 4);
  exactdct_encoder* encoder = nullptr;
  uint8_t in[64] = {}, out[1000];
  uint16_t table[64];
  size_t size = 0;
  const auto encode = exactdct_encode;
  const auto compact = exactdct_encode_compact_tables;
  const int rgb = EXACTDCT_PIXELS_RGB;
  const std::pair<exactdct_status, exactdct_status> outcomes[] = {
      {exactdct_encoder_create(nullptr, &encoder), EXACTDCT_ERROR_NULL_POINTER},
      {exactdct_encoder_create(&settings, nullptr), EXACTDCT_ERROR_NULL_POINTER},
      {encode(in, rgb, 4, 4, 12, 75, out, 1000, &size), EXACTDCT_OK},
      {encode(nullptr, rgb, 4, 4, 12, 75, out, 1000, &size), EXACTDCT_ERROR_NULL_POINTER},
      {encode(in, rgb, 4, 4, 12, 75, nullptr, 1000, &size), EXACTDCT_ERROR_NULL_POINTER},
      {encode(in, rgb, 4, 4, 12, 75, out, 1000, nullptr), EXACTDCT_ERROR_NULL_POINTER},
      {encode(in, EXACTDCT_PIXELS_NV12, 4, 4, 0, 75, out, 1000, &size),
       EXACTDCT_ERROR_PIXEL_FORMAT},
      {encode(in, rgb, 0, 4, 12, 75, out, 1000, &size), EXACTDCT_ERROR_DIMENSIONS},
      {encode(in, rgb, 4, 4, 12, 0, out, 1000, &size), EXACTDCT_ERROR_QUALITY},
      {encode(in, rgb, 4, 4, 11, 75, out, 1000, &size), EXACTDCT_ERROR_SHORT_STRIDE},
      {encode(in, rgb, 4, 4, -11, 75, out, 1000, &size), EXACTDCT_ERROR_SHORT_STRIDE},
      {encode(in, EXACTDCT_PIXELS_YUYV, 3, 4, 7, 75, out, 1000, &size),
       EXACTDCT_ERROR_SHORT_STRIDE},
      {encode(in, rgb, 4, 4, PTRDIFF_MAX / 2, 75, out, 1000, &size), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {encode(in, rgb, 4, 4, PTRDIFF_MIN, 75, out, 1000, &size), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {encode(in, rgb, 4, 4, 12, 75, nullptr, 0, &size), EXACTDCT_ERROR_SHORT_OUTPUT},
      {compact(75, 0, nullptr, table), EXACTDCT_ERROR_NULL_POINTER},
      {compact(75, 0, table, nullptr), EXACTDCT_ERROR_NULL_POINTER},
      {compact(0, 0, table, table), EXACTDCT_ERROR_QUALITY},
      {compact(75, 7, table, table), EXACTDCT_ERROR_SAMPLING}};
  for (size_t i = 0; i < std::size(outcomes); ++i) {
    EXPECT_EQ(outcomes[i].first, outcomes[i].second) << "call " << i;
  }
  exactdct_encoder_destroy(nullptr);
  EXPECT_EQ(exactdct_encode_bound(0, 1, nullptr), 0U);
  EXPECT_EQ(exactdct_encode_bound(1, 65501, nullptr), 0U);
}

TEST(Calls, WithABadArgumentHaveNoEffect) {
  FileSettings settings = Defaults(33, 40);
  settings.format = EXACTDCT_PIXELS_YUV420P;
  const Image image = Mosaic(settings, 0);
  const OwnedEncoder holder = Create(settings);
  exactdct_encoder* const encoder = holder.get();
  const Band top(image, settings, 0, 21), bottom(image, settings, 21, 19);
  exactdct_pixels no_plane = bottom.pixels, narrow = bottom.pixels;
  no_plane.planes[2] = nullptr;
  narrow.strides[1] = 16;
  Bytes file;
  exactdct_output output = WritingTo(&file), no_buffer = {nullptr, 1, nullptr, nullptr, 0};
  const auto rows = exactdct_encode_rows;
  const std::pair<exactdct_status, exactdct_status> outcomes[] = {
      {rows(encoder, &bottom.pixels, 21, 19, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &top.pixels, 0, 21, &output), EXACTDCT_OK},
      {rows(nullptr, &bottom.pixels, 21, 19, &output), EXACTDCT_ERROR_NULL_POINTER},
      {rows(encoder, nullptr, 21, 19, &output), EXACTDCT_ERROR_NULL_POINTER},
      {rows(encoder, &bottom.pixels, 21, 19, nullptr), EXACTDCT_ERROR_NULL_POINTER},
      {rows(encoder, &bottom.pixels, 21, 19, &no_buffer), EXACTDCT_ERROR_NULL_POINTER},
      {rows(encoder, &no_plane, 0, 19, &output), EXACTDCT_ERROR_NULL_POINTER},
      {rows(encoder, &narrow, 21, 19, &output), EXACTDCT_ERROR_SHORT_STRIDE},
      {rows(encoder, &bottom.pixels, 20, 19, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 22, 18, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 21, 0, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 21, 20, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 21, SIZE_MAX, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 0, 41, &output), EXACTDCT_ERROR_ROWS},
      {rows(encoder, &bottom.pixels, 21, 19, &output), EXACTDCT_OK},
      {rows(encoder, &bottom.pixels, 40, 1, &output), EXACTDCT_ERROR_ROWS}};
  for (size_t i = 0; i < std::size(outcomes); ++i) {
    EXPECT_EQ(outcomes[i].first, outcomes[i].second) << "call " << i;
  }
  EXPECT_TRUE(file == Reference(settings, image));
}

// Large enough for two threads, and for many calls of `write`.
struct LargePicture {
  LargePicture(FileMode mode, int threads) : settings(Defaults(512, 400, mode)) {
    settings.threads = threads;
    settings.quality = 98;
    encoder = Create(settings);
  }

  exactdct_status EncodeTo(exactdct_output* output) const {
    return exactdct_encode_rows(encoder.get(), &band.pixels, 0, settings.height, output);
  }

  FileSettings settings;
  Band band = Band(Noise(settings, 0), settings);
  OwnedEncoder encoder = {nullptr, nullptr};
};

void ExpectShortBuffersToFail(const LargePicture& picture, const Bytes& file) {
  for (const size_t capacity : {size_t{0}, size_t{1}, file.size() / 2, file.size() - 1}) {
    const Guarded buffer(capacity);
    exactdct_output output = {buffer.data(), capacity, nullptr, nullptr, 0};
    EXPECT_EQ(picture.EncodeTo(&output), EXACTDCT_ERROR_SHORT_OUTPUT);
    EXPECT_EQ(output.size, file.size());
  }
}

void ExpectEachWriteToBeAbleToFail(const LargePicture& picture, const Bytes& file) {
  struct FailingWriter {
    int calls_left;
    size_t taken;
  };
  const auto write = [](void* context, const void*, size_t size) {
    FailingWriter& writer = *static_cast<FailingWriter*>(context);
    if (--writer.calls_left < 0) return -1;
    writer.taken += size;
    return 0;
  };
  for (int calls = 0;; ++calls) {
    FailingWriter writer = {calls, 0};
    exactdct_output output = {nullptr, 0, write, &writer, 0};
    const exactdct_status status = picture.EncodeTo(&output);
    EXPECT_EQ(output.size, writer.taken);
    ASSERT_EQ(status, writer.taken == file.size() ? EXACTDCT_OK : EXACTDCT_ERROR_WRITE);
    if (status == EXACTDCT_OK) return;
    ASSERT_EQ(writer.calls_left, -1) << "called again after it failed";
  }
}

TEST(Threads, OrNoneSurviveAnOutputThatFails) {
  for (const FileMode mode : kModes) {
    for (const int threads : {1, 2}) {
      const LargePicture picture(mode, threads);
      SCOPED_TRACE(Describe(picture.settings));
      Bytes file;
      exactdct_output output = WritingTo(&file);
      Check(picture.EncodeTo(&output));
      ExpectShortBuffersToFail(picture, file);
      ExpectEachWriteToBeAbleToFail(picture, file);
      const Guarded buffer(file.size());
      output = {buffer.data(), file.size(), nullptr, nullptr, 0};
      ASSERT_EQ(picture.EncodeTo(&output), EXACTDCT_OK);
      EXPECT_TRUE(std::equal(file.begin(), file.end(), buffer.data()));
    }
  }
}

TEST(Outputs, ThatFailEndThePicture) {
  const LargePicture picture(kSequential, 1);
  exactdct_encoder* const encoder = picture.encoder.get();
  const Guarded buffer(1000);
  exactdct_output output = {buffer.data(), 1000, nullptr, nullptr, 0};
  EXPECT_EQ(exactdct_encode_rows(encoder, &picture.band.pixels, 0, 64, &output),
            EXACTDCT_ERROR_SHORT_OUTPUT);
  EXPECT_EQ(exactdct_encode_rows(encoder, &picture.band.pixels, 64, 1, &output),
            EXACTDCT_ERROR_ROWS);
}

void ExpectRangeError(const FileSettings& settings, Random& random) {
  const Image image = Mosaic(settings, 0);
  const OwnedEncoder encoder = Create(settings);
  const auto place = [&](size_t size, size_t step) {
    return (random.OneIn(2) ? size - 1 : random.Between(0, static_cast<int>(size) - 1)) / step *
           step;
  };
  const size_t x = place(settings.width, ChromaAcross(settings.format));
  const size_t y = place(settings.height, ChromaDown(settings.format));
  const int channel = settings.format == EXACTDCT_PIXELS_GREY ? 0 : random.Between(0, 2);
  Image spoiled = image;
  spoiled.samples[3 * (y * settings.width + x) + channel] = 1 << random.Between(12, 15);
  Bytes file;
  exactdct_output output = WritingTo(&file);
  const Band band(spoiled, settings);
  ASSERT_EQ(exactdct_encode_rows(encoder.get(), &band.pixels, 0, settings.height, &output),
            EXACTDCT_ERROR_SAMPLE_RANGE);
  EXPECT_TRUE(file.empty());
  EXPECT_TRUE(EncodeAnyhow(encoder, settings, image, random) == Encode(settings, image));
}

TEST(TwelveBits, RefuseASampleOutOfRange) {
  Random random(1);
  for (const exactdct_options& options : Variants()) {
    for (int format = 0; format <= kLastFormat; ++format) {
      FileSettings settings = Defaults(random.Between(1, 150), 19);
      settings.format = format;
      settings.precision = 12;
      settings.sampling = random.Between(0, EXACTDCT_SAMPLING_444);
      settings.options = &options;
      SCOPED_TRACE(Describe(settings));
      ExpectRangeError(settings, random);
    }
  }
}

TEST(Threads, RefuseASampleOutOfRange) {
  Random random(1);
  for (int i = 0; i < 6; ++i) {
    FileSettings settings = Defaults(640, 480, kModes[i % 3]);
    settings.precision = 12;
    settings.threads = 3;
    ExpectRangeError(settings, random);
  }
}

TEST(Bound, HoldsForTheHardestPictures) {
  for (uint32_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const size_t width = random.Between(1, 40), height = random.Between(1, 40);
    RandomSettings settings(random, width, height);
    settings.LeaveTablesToTheEncoder();
    settings.luma_table = settings.chroma_table = kOnes.data();
    settings.compact = 0;
    settings.dead_zone = 0;
    const size_t size = Encode(settings, Noise(settings, seed, true)).size();
    ASSERT_LE(size, exactdct_encode_bound(width, height, &settings)) << Describe(settings);

    FileSettings simple = Defaults(width, height);
    simple.format = static_cast<int>(seed % (EXACTDCT_PIXELS_YUYV + 1));
    ASSERT_LE(exactdct_encode_bound(width, height, &simple),
              exactdct_encode_bound(width, height, nullptr));
  }
  // Codes of 16 bits, values of 10, and every byte stuffed.
  EXPECT_GE(exactdct_encode_bound(65500, 65500, nullptr), 3 * 65500.0 * 65500 * 2 * 26 / 8);
}

}  // namespace
}  // namespace support
