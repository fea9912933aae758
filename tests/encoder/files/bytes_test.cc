// Whole files from the public encoder, against libjpeg on the oracle's DCT.
#include <gtest/gtest.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <thread>

#include "exactdct_jpeg.h"
#include "tests/encoder/files/random_settings.h"

namespace support {
namespace {

template <int kDeadZone>
void AttachHook(j_compress_ptr cinfo) {
  exactdct_options options = Options();
  options.dead_zone = kDeadZone;
  Check(exactdct_jpeg_attach_with_options(cinfo, &options));
}

void ExpectFromTheHook(const FileSettings& settings, const Image& image, const Bytes& expected) {
  EXPECT_TRUE(Reference(settings, image, settings.dead_zone ? AttachHook<1> : AttachHook<0>) ==
              expected)
      << "the hook: " << Describe(settings);
}

void ExpectOnEveryTarget(FileSettings& settings, uint32_t seed) {
  static const std::vector<exactdct_options> variants = Variants();
  const Image image = Mosaic(settings, seed);
  const Bytes expected = Reference(settings, image);
  if (settings.precision == 8) ExpectFromTheHook(settings, image, expected);
  Random random(seed);
  for (size_t i = seed % 2; i < variants.size(); i += 2) {
    settings.options = &variants[i];
    ASSERT_TRUE(EncodeAnyhow(Create(settings), settings, image, random) == expected)
        << "seed " << seed << ": " << Describe(settings);
  }
}

TEST(Files, AreLibjpegsWithAnySettings) {
  for (uint32_t seed = 0; seed < 700 && !HasFailure(); ++seed) {
    Random random(seed);
    const size_t width = random.Between(1, random.OneIn(8) ? 1100 : 70);
    RandomSettings settings(random, width, random.Between(1, 50));
    ExpectOnEveryTarget(settings, seed);
  }
}

TEST(Files, AreLibjpegsAroundEachVectorsWidth) {
  for (int format = 0; format <= kLastFormat; ++format) {
    for (uint32_t i = 0; i < 18 && !HasFailure(); ++i) {
      Random random(100 * format + i);
      RandomSettings settings(random, (size_t{16} << i / 3) + i % 3 - 1, 15 + random.Between(0, 2),
                              format);
      ExpectOnEveryTarget(settings, i);
    }
  }
}

TEST(Files, AreLibjpegsAtTheSmallestAndLargestSizes) {
  constexpr size_t kSizes[][2] = {{1, 1}, {65500, 3}, {1, 65500}};
  for (uint32_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    RandomSettings settings(random, kSizes[seed % 3][0], kSizes[seed % 3][1]);
    ExpectOnEveryTarget(settings, seed);
  }
}

TEST(Files, HoldTheLargestIccProfile) {
  const Bytes profile(16707345, 0xFF);
  FileSettings settings = Defaults(8, 8);
  settings.icc_profile = profile.data();
  settings.icc_size = profile.size();
  const Image image = Mosaic(settings, 0);
  const Bytes file = Encode(settings, image);
  EXPECT_TRUE(file == Reference(settings, image));
  EXPECT_LE(file.size(), exactdct_encode_bound(8, 8, &settings));
}

TEST(Files, FromOneCallHaveTheDefaults) {
  Random random(1);
  for (int format = 0; format <= EXACTDCT_PIXELS_YUYV; ++format) {
    FileSettings settings = Defaults(37, 21);
    settings.format = format;
    settings.quality = random.Between(1, 100);
    const Image image = Mosaic(settings, format);
    const Band band(image, settings, 0, 21, {Placement::kNone, format % 2 == 0});
    Bytes file(exactdct_encode_bound(37, 21, nullptr));
    size_t size = 0;
    Check(exactdct_encode(band.pixels.planes[0], format, 37, 21, band.pixels.strides[0],
                          settings.quality, file.data(), file.size(), &size));
    file.resize(size);
    EXPECT_TRUE(file == Reference(settings, image)) << Describe(settings);
  }
}

TEST(Files, HaveTheFrsOfTheOptions) {
  static const exactdct_options rough = Options(5, EXACTDCT_FRS_EF12);  // whose depth is ignored
  FileSettings settings = Defaults(64, 64);
  const Image image = Mosaic(settings, 0);
  const Bytes exact = Encode(settings, image);
  settings.options = &rough;
  const Bytes file = Encode(settings, image);
  EXPECT_FALSE(file == exact);
  EXPECT_TRUE(file == Reference(settings, image, [](j_compress_ptr cinfo) {
                Check(exactdct_jpeg_attach_with_options(cinfo, &rough));
              }));
}

TEST(Encoders, KeepNoPointerAndNothingOfThePictureBefore) {
  for (uint32_t seed = 0; seed < 40; ++seed) {
    Random random(seed), same(seed);
    const RandomSettings settings(random, 48, 40);
    auto copy = std::make_unique<RandomSettings>(same, 48, 40);
    const OwnedEncoder encoder = Create(*copy);
    copy.reset();
    for (uint32_t picture = 0; picture < 3; ++picture) {
      const Image image = Mosaic(settings, 3 * seed + picture);
      ASSERT_TRUE(EncodeAnyhow(encoder, settings, image, random) == Reference(settings, image))
          << "seed " << seed << ": " << Describe(settings);
      Bytes abandoned;
      exactdct_output output = WritingTo(&abandoned);
      const size_t rows = random.Between(1, 39);
      const Band band(image, settings, 0, rows);
      Check(exactdct_encode_rows(encoder.get(), &band.pixels, 0, rows, &output));
    }
  }
}

TEST(Encoders, ChangeTheirQualityBetweenPictures) {
  for (uint32_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    RandomSettings settings(random, 48, 40);
    settings.web = seed % 4 == 0;
    const OwnedEncoder encoder = Create(settings);
    const Image image = Mosaic(settings, seed);
    const Band top(image, settings, 0, 16);
    for (const int quality : {100, random.Between(1, 99), 30, 95}) {
      Bytes abandoned;
      exactdct_output output = WritingTo(&abandoned);
      Check(exactdct_encode_rows(encoder.get(), &top.pixels, 0, 16, &output));
      EXPECT_EQ(exactdct_encoder_set_quality(encoder.get(), 101), EXACTDCT_ERROR_QUALITY);
      Check(exactdct_encoder_set_quality(encoder.get(), settings.quality = quality));
      EXPECT_EQ(exactdct_encode_rows(encoder.get(), &top.pixels, 16, 16, &output),
                EXACTDCT_ERROR_ROWS);
      ASSERT_TRUE(EncodeAnyhow(encoder, settings, image, random) ==
                  (settings.web ? Encode(settings, image) : Reference(settings, image)))
          << "seed " << seed << ": " << Describe(settings);
    }
  }
  EXPECT_EQ(exactdct_encoder_set_quality(nullptr, 75), EXACTDCT_ERROR_NULL_POINTER);
}

// An encoder takes another thread for each 2048 blocks or so.
TEST(Threads, GiveTheSameFile) {
  const std::vector<exactdct_options> variants = Variants();
  for (uint32_t seed = 0; seed < 36; ++seed) {
    Random random(seed);
    const size_t width = random.Between(40, 1 << random.Between(8, 12));
    RandomSettings settings(random, width, random.Between(400000, 700000) / width);
    const Image image = Mosaic(settings, seed);
    const Bytes expected = Reference(settings, image);
    for (const int threads : {2, random.OneIn(4) ? 0 : random.Between(3, 9)}) {
      settings.threads = threads;
      settings.options = &variants[random.Between(0, static_cast<int>(variants.size()) - 1)];
      const OwnedEncoder encoder = Create(settings);
      for (int picture = 0; picture < 2; ++picture) {
        ASSERT_TRUE(EncodeAnyhow(encoder, settings, image, random) == expected)
            << "seed " << seed << ": " << Describe(settings);
      }
    }
  }
}

// So many stripes that each place to hold one is used again, and more empty blocks than a run
// holds.
TEST(Threads, GiveTheSameFileOverManyRounds) {
  for (const FileMode mode : kModes) {
    FileSettings settings = Defaults(1024, 36000, mode);
    settings.format = EXACTDCT_PIXELS_GREY;
    Bytes pixels(settings.width * settings.height, 90);
    Random random(mode);
    for (size_t i = 0; i < pixels.size(); i += random.Between(1, 1 << random.Between(1, 22))) {
      pixels[i] = random.Between(0, 255);
    }
    const exactdct_pixels plane = {{pixels.data()}, {0}};
    Bytes files[2];
    for (settings.threads = 1; settings.threads <= 2; ++settings.threads) {
      exactdct_output output = WritingTo(&files[settings.threads - 1]);
      Check(exactdct_encode_rows(Create(settings).get(), &plane, 0, settings.height, &output));
    }
    EXPECT_TRUE(files[0] == files[1]) << "mode " << mode;
  }
}

TEST(Threads, OfTheCallerMayEachHaveAnEncoder) {
  std::vector<std::jthread> callers;
  for (const FileMode mode : kModes) {
    callers.emplace_back([mode] {
      FileSettings settings = Defaults(640, 480, mode);
      settings.threads = 2;
      const Image image = Mosaic(settings, mode);
      EXPECT_TRUE(Encode(settings, image) == Reference(settings, image)) << "mode " << mode;
    });
  }
}

size_t ThreadsOfThisProcess() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

// OpenMP keeps a caller's threads until the caller ends, so each count has a new caller.
TEST(Threads, StartOnlyWhenAskedAndNeverWrite) {
  struct Seen {
    std::thread::id caller;
    size_t most_threads;
  };
  const auto write = [](void* context, const void*, size_t) {
    Seen& seen = *static_cast<Seen*>(context);
    seen.most_threads = std::max(seen.most_threads, ThreadsOfThisProcess());
    return std::this_thread::get_id() == seen.caller ? 0 : 1;
  };
  for (const int threads : {1, 3}) {
    std::jthread([&] {
      FileSettings settings = Defaults(1024, 768, kProgressive);
      settings.threads = threads;
      const Band band(Noise(settings, 0), settings);
      const size_t before = ThreadsOfThisProcess();
      Seen seen = {std::this_thread::get_id(), 0};
      exactdct_output output = {nullptr, 0, write, &seen, 0};
      EXPECT_EQ(exactdct_encode_rows(Create(settings).get(), &band.pixels, 0, 768, &output),
                EXACTDCT_OK);
      EXPECT_LE(seen.most_threads, before + threads - 1);
      EXPECT_GE(seen.most_threads, HAS_OPENMP ? size_t(threads) + 1 : 2);
    });
  }
}

// The planes that FFmpeg's decoder gives, one after another. It puts 12 bits at the top of 16.
std::vector<uint16_t> DecodedByFfmpeg(const Bytes& file) {
  const auto path =
      std::filesystem::temp_directory_path() / ("exactdct" + std::to_string(getpid()));
  std::ofstream(path, std::ios::binary)
      .write(reinterpret_cast<const char*>(file.data()), static_cast<std::streamsize>(file.size()));
  setenv("JPEG", path.c_str(), 1);
  FILE* pipe = popen("ffmpeg -v error -xerror -f mjpeg -i - -f rawvideo - <\"$JPEG\"", "r");
  std::vector<uint16_t> samples(1 << 20);
  samples.resize(fread(samples.data(), 2, samples.size(), pipe));
  EXPECT_EQ(pclose(pipe), 0);
  std::filesystem::remove(path);
  return samples;
}

TEST(TwelveBits, AreLibjpegsThroughTheHook) {
  if (LIBJPEG_TURBO_VERSION_NUMBER < 3000000) GTEST_SKIP() << "libjpeg-turbo 2 has only 8 bits";
  for (uint32_t seed = 0, found = 0; found < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const size_t width = random.Between(1, random.OneIn(8) ? 1100 : 70);
    const RandomSettings settings(random, width, random.Between(1, 50));
    if (settings.precision != 12) continue;
    ++found;
    const Image image = Mosaic(settings, seed);
    ExpectFromTheHook(settings, image, Reference(settings, image));
  }
}

TEST(TwelveBits, AreDecodedByFfmpeg) {
  const Image image = ColourPhotograph("jxl/flower/flower_small.rgb.depth12.ppm");
  for (const int format : {EXACTDCT_PIXELS_GREY, EXACTDCT_PIXELS_YUV420P, EXACTDCT_PIXELS_YUV}) {
    FileSettings settings = Defaults(image.width, image.height);
    settings.format = format;
    settings.precision = 12;
    settings.quality = 100;
    settings.progressive = format == EXACTDCT_PIXELS_YUV;
    settings.restart_rows = format == EXACTDCT_PIXELS_YUV420P;
    const std::vector<uint16_t> decoded = DecodedByFfmpeg(Encode(settings, image));
    size_t count = 0;
    int worst = 0;
    for (size_t channel = 0; channel < (format == EXACTDCT_PIXELS_GREY ? 1 : 3); ++channel) {
      const size_t step = channel == 0 ? 1 : ChromaAcross(format);
      for (size_t y = 0; y < image.height; y += step) {
        for (size_t x = 0; x < image.width; x += step) {
          const int error = decoded.at(count++) / 16 - image.Sample(format, x, y, channel);
          worst = std::max(worst, std::abs(error));
        }
      }
    }
    EXPECT_EQ(count, decoded.size()) << Describe(settings);
    EXPECT_LE(worst, 2) << Describe(settings);
  }
}

}  // namespace
}  // namespace support
