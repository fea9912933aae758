// Ready-made coefficients, through the public encoder and the hook, against stock libjpeg.
#include <gtest/gtest.h>

#include <cstring>
#include <utility>

#include "exactdct_jpeg.h"
#include "tests/encoder/files/random_settings.h"
#include "tests/encoder/files/transcoding.h"

namespace support {
namespace {

// Also finds whether libjpeg's own entropy coder was ever started.
Bytes FromHook(const Spectra& spectra, const exactdct_options* options, bool* by_libjpeg) {
  static decltype(jpeg_entropy_encoder::start_pass) start;
  static bool* started;
  *(started = by_libjpeg) = false;
  return spectra.FromLibjpeg([&](j_compress_ptr cinfo) {
    start = std::exchange(cinfo->entropy->start_pass, [](j_compress_ptr same, boolean gathers) {
      *started = true;
      start(same, gathers);
    });
    Check(exactdct_jpeg_attach_with_options(cinfo, options));
  });
}

void ExpectLibjpegsFile(uint32_t seed, size_t width, size_t height, int threads) {
  Random random(seed);
  RandomSettings settings(random, width, height);
  if constexpr (LIBJPEG_TURBO_VERSION_NUMBER < 3000000) settings.precision = 8;
  if (random.OneIn(3)) settings.ChooseAnyFactors(random);
  const auto script = RandomScript(random, settings.ComponentCount(), settings.precision);
  settings.scans = script.data();
  settings.scan_count = random.OneIn(2) ? script.size() : 0;
  settings.threads = threads;
  const Spectra spectra(settings, random);
  const Bytes expected = spectra.FromLibjpeg();
  for (const char* target : Targets()) {
    exactdct_options options = Options();
    options.target = target;
    settings.options = &options;
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + Describe(settings));
    Bytes file;
    ASSERT_EQ(spectra.Encode(Create(settings), random, &file), EXACTDCT_OK);
    ASSERT_TRUE(file == expected);
    ASSERT_LE(file.size(), exactdct_encode_bound(width, height, &settings));
    bool by_libjpeg = false;
    ASSERT_TRUE(FromHook(spectra, &options, &by_libjpeg) == expected);
    ASSERT_FALSE(by_libjpeg);
  }
}

TEST(Coefficients, GiveLibjpegsFileWithAnySettings) {
  for (uint32_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    ExpectLibjpegsFile(seed, 1 + seed * 7 % (seed % 4 == 0 ? 1500 : 90), 1 + seed * 11 % 70, 1);
  }
}

TEST(Threads, GiveLibjpegsFileFromCoefficients) {
  for (uint32_t seed = 0; seed < 16 && !HasFailure(); ++seed) {
    ExpectLibjpegsFile(seed, 500 + 71 * seed, 600, 3);
  }
}

// The hook leaves such a picture to libjpeg, whether that writes it or refuses it.
TEST(Coefficients, OutOfRangeGiveAStatus) {
  const std::pair<size_t, int16_t> faults[] = {{0, 1024}, {0, -1025}, {1, 1024}, {63, -1024}};
  for (const FileMode mode : kModes) {
    for (const auto& [index, value] : faults) {
      const FileSettings settings = Defaults(50, 40, mode);
      Random random(value + 2000);
      const Spectra sound(settings, random);
      Spectra spectra = sound;
      std::vector<int16_t>& values = spectra.components[random.Between(0, 2)].values;
      values[values.size() - 64 + index] = value;
      const OwnedEncoder encoder = Create(settings);
      Bytes file;
      EXPECT_EQ(spectra.Encode(encoder, random, &file), EXACTDCT_ERROR_COEFFICIENT_RANGE);
      file.clear();
      EXPECT_EQ(sound.Encode(encoder, random, &file), EXACTDCT_OK);
      EXPECT_TRUE(file == sound.FromLibjpeg());

      const auto outcome = [](const std::function<Bytes()>& write) {
        try {
          return write();
        } catch (const std::runtime_error& error) {
          return Bytes(error.what(), error.what() + std::strlen(error.what()));
        }
      };
      bool by_libjpeg = false;
      EXPECT_TRUE(outcome([&] { return FromHook(spectra, nullptr, &by_libjpeg); }) ==
                  outcome([&] { return spectra.FromLibjpeg(); }));
      EXPECT_TRUE(by_libjpeg);
    }
  }
}

TEST(Coefficients, WithABadArgumentHaveNoEffect) {
  FileSettings settings = Defaults(16, 40);
  const OwnedEncoder holder = Create(settings);
  exactdct_encoder* const encoder = holder.get();
  const Band band(Mosaic(settings, 0), settings);
  settings.max_size = 9999;
  const OwnedEncoder limited = Create(settings);
  const exactdct_component thirds[] = {{3, 1, 0, nullptr}, {2, 1, 1, nullptr}, {2, 1, 1, nullptr}};
  settings.components = thirds;
  const OwnedEncoder fractional = Create(settings);
  static const int16_t zeros[64 * 10] = {};
  const exactdct_coefficients good = {{zeros, zeros, zeros}, {}}, no_plane = {{zeros, zeros}, {}};
  const exactdct_coefficients narrow = {{zeros, zeros, zeros}, {128}};
  Bytes file;
  exactdct_output output = WritingTo(&file);
  const auto encode = exactdct_encode_coefficients;
  const std::pair<exactdct_status, exactdct_status> outcomes[] = {
      {encode(encoder, &good, 0, 16, &output), EXACTDCT_OK},
      {encode(nullptr, &good, 16, 16, &output), EXACTDCT_ERROR_NULL_POINTER},
      {encode(encoder, nullptr, 16, 16, &output), EXACTDCT_ERROR_NULL_POINTER},
      {encode(encoder, &good, 16, 16, nullptr), EXACTDCT_ERROR_NULL_POINTER},
      {encode(encoder, &no_plane, 16, 16, &output), EXACTDCT_ERROR_NULL_POINTER},
      {encode(encoder, &narrow, 16, 16, &output), EXACTDCT_ERROR_SHORT_STRIDE},
      {encode(encoder, &good, 16, 8, &output), EXACTDCT_ERROR_ROWS},
      {encode(encoder, &good, 32, 8, &output), EXACTDCT_ERROR_ROWS},
      {exactdct_encode_rows(encoder, &band.pixels, 16, 16, &output), EXACTDCT_ERROR_ROWS},
      {encode(limited.get(), &good, 0, 40, &output), EXACTDCT_ERROR_TABLE_CONFLICT},
      {exactdct_encode_rows(fractional.get(), &band.pixels, 0, 40, &output),
       EXACTDCT_ERROR_SAMPLING_FACTORS},
      {encode(encoder, &good, 16, 24, &output), EXACTDCT_OK}};
  for (size_t i = 0; i < std::size(outcomes); ++i) {
    EXPECT_EQ(outcomes[i].first, outcomes[i].second) << "call " << i;
  }
  const Image grey = {16, 40, std::vector<uint16_t>(3 * 16 * 40, 128)};
  EXPECT_TRUE(file == Reference(Defaults(16, 40), grey));
}

}  // namespace
}  // namespace support
