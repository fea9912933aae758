// What those with frames need of the public library: HD colours, and life after a fork.
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "tests/encoder/files/encoding.h"
#include "tests/kernels/colour/formulas.h"

namespace support {
namespace {

// The top left pixel, as libjpeg decodes it.
std::array<int, 3> FirstPixelOf(const Bytes& file) {
  jpeg_decompress_struct cinfo;
  jpeg_error_mgr errors;
  cinfo.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&cinfo);
  jpeg_mem_src(&cinfo, file.data(), file.size());
  jpeg_read_header(&cinfo, TRUE);
  cinfo.out_color_space = JCS_RGB;
  jpeg_start_decompress(&cinfo);
  Bytes line(3 * cinfo.output_width);
  JSAMPROW row = line.data();
  jpeg_read_scanlines(&cinfo, &row, 1);
  jpeg_destroy_decompress(&cinfo);
  return {line[0], line[1], line[2]};
}

std::array<int, 3> ThroughBt709(const Colour& colour, const FileSettings& settings) {
  const Colour video = Coding{kBt709, 8, settings.limited_range != 0}.FromRgb(colour);
  Image image = Noise(settings, 1);
  for (size_t i = 0; i < image.samples.size(); ++i) {
    image.samples[i] = std::min(std::lround(video[i % 3]), 255L);
  }
  return FirstPixelOf(Encode(settings, image));
}

TEST(Bt709, FlatColoursDecodeWithinThreeLevels) {
  Random random(1);
  for (int round = 0; round < 600; ++round) {
    FileSettings settings = Defaults(19, 3);
    settings.format = random.Between(EXACTDCT_PIXELS_YUV, EXACTDCT_PIXELS_NV21);
    settings.sampling = random.Between(0, EXACTDCT_SAMPLING_411);
    settings.limited_range = random.Between(0, 1);
    settings.matrix = EXACTDCT_MATRIX_BT709;
    settings.quality = 100;
    Colour colour;
    for (double& v : colour) v = std::clamp(random.Between(-40, 295), 0, 255);
    const double grey = Coding{kBt601, 8, false}.FromRgb(colour)[0];
    const std::array<int, 3> decoded = ThroughBt709(colour, settings);
    for (size_t i = 0; i < 3; ++i) {
      ASSERT_NEAR(decoded[i], settings.sampling == EXACTDCT_SAMPLING_GREY ? grey : colour[i], 3)
          << Describe(settings);
    }
  }
}

// A child that hangs is ended by its alarm.
bool HoldsInChild(const std::function<bool()>& check) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(check() ? 0 : 1);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

TEST(Fork, AChildEncodesAfterItsParentUsedThreads) {
  for (const FileMode mode : kModes) {
    FileSettings settings = Defaults(1024, 512, mode);
    settings.threads = 2;
    const Image image = Mosaic(settings, 1);
    const Band band(image, settings);
    const OwnedEncoder inherited = Create(settings);
    const auto encode = [&] {
      Bytes file;
      exactdct_output output = WritingTo(&file);
      Check(exactdct_encode_rows(inherited.get(), &band.pixels, 0, settings.height, &output));
      return file;
    };
    const Bytes file = encode();
    const auto check = [&] { return encode() == file && Encode(settings, image) == file; };
    EXPECT_TRUE(HoldsInChild([&] { return check() && HoldsInChild(check); }));
    EXPECT_TRUE(check());
  }
}

TEST(Fork, AChildTransformsAfterItsParentUsedThreads) {
  constexpr size_t kSide = 1024;
  Bytes samples(kSide * kSide);
  for (size_t i = 0; i < samples.size(); ++i) samples[i] = i * i / 7;
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_quantised(QualityDivisors(75).data(), nullptr, &plan));
  const auto transform = [&] {
    Bytes out(2 * samples.size());
    Check(exactdct_transform_plane(plan, samples.data(), samples.size(), kSide, kSide, kSide,
                                   out.data(), out.size(), 2));
    return out;
  };
  const Bytes coefficients = transform();
  EXPECT_TRUE(HoldsInChild([&] { return transform() == coefficients; }));
  exactdct_plan_destroy(plan);
}

}  // namespace
}  // namespace support
