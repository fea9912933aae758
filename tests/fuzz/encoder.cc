// libFuzzer makes the choices of the public encoder's tests: settings, the rows of each call,
// pixels or coefficients. The first byte has bits for the features, so that `run` can seed every
// mix.
#include <cstdlib>

#include "tests/encoder/files/random_settings.h"
#include "tests/encoder/files/transcoding.h"

namespace support {
namespace {

// Threads need a large picture, which is slow. So they take three bits, and one input in eight.
enum Feature : uint8_t { kWeb = 1, kMatrix = 2, kMaxSize = 4, kCoefficients = 8, kThreads = 0xE0 };

void Require(bool holds) {
  if (!holds) std::abort();
}

// An error throws, and so ends the run.
bool DecodesWithoutWarning(const Bytes& file) {
  Compressor thrower;
  jpeg_decompress_struct decoder;
  decoder.err = &thrower.errors;
  jpeg_create_decompress(&decoder);
  jpeg_mem_src(&decoder, file.data(), file.size());
  jpeg_read_header(&decoder, TRUE);
  jpeg_read_coefficients(&decoder);
  jpeg_finish_decompress(&decoder);
  jpeg_destroy_decompress(&decoder);
  return thrower.errors.num_warnings == 0;
}

// libjpeg cannot make these files. But it must read them, and neither the target, the threads nor
// the rows of each call may change a byte.
void CheckOwnFeatures(FileSettings settings, const Image& image, Random& random) {
  exactdct_options scalar = Options();
  scalar.target = "scalar";
  FileSettings plain = settings;
  if (settings.threads == 1) plain.options = &scalar;
  plain.threads = 1;
  Bytes expected;
  exactdct_output output = WritingTo(&expected);
  const Band band(image, plain);
  const exactdct_status status =
      exactdct_encode_rows(Create(plain).get(), &band.pixels, 0, image.height, &output);
  if (status == EXACTDCT_ERROR_SIZE_LIMIT) {
    // The size that it names as the smallest must then do.
    Require(settings.max_size != 0 && expected.empty() && output.size > settings.max_size);
    settings.max_size = plain.max_size = output.size;
    expected = Encode(plain, image);
  } else {
    Check(status);
  }
  const Bytes file = EncodeAnyhow(Create(settings), settings, image, random);
  Require(file == expected && (settings.max_size == 0 || file.size() <= settings.max_size));
  Require(settings.precision == 12 || DecodesWithoutWarning(file));
}

void CheckPixels(uint8_t features, RandomSettings& settings, Random& random) {
  settings.web = (features & kWeb) != 0;
  if ((features & kMatrix) != 0) settings.matrix = EXACTDCT_MATRIX_BT709;
  if ((features & kMaxSize) != 0) {
    settings.LeaveTablesToTheEncoder();
    settings.max_size = random.Between(1, 1 << random.Between(8, 18));
    if (random.OneIn(2)) settings.max_quality = random.Between(1, 100);
  }
  const Image image = Mosaic(settings, random.Between(0, 255));
  if ((features & (kWeb | kMatrix | kMaxSize)) != 0) {
    return CheckOwnFeatures(settings, image, random);
  }
  Require(EncodeAnyhow(Create(settings), settings, image, random) == Reference(settings, image));
}

void CheckCoefficients(RandomSettings& settings, Random& random) {
  if (LIBJPEG_TURBO_VERSION_NUMBER < 3000000 && settings.precision == 12) return;
  if (random.OneIn(3)) settings.ChooseAnyFactors(random);
  const Spectra spectra(settings, random);
  Bytes file;
  Check(spectra.Encode(Create(settings), random, &file));
  Require(file == spectra.FromLibjpeg());
}

}  // namespace
}  // namespace support

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace support;
  static const std::vector<exactdct_options> variants = Variants();
  Random random({data, size});
  const auto features = static_cast<uint8_t>(random.Between(0, 255));
  // A second thread starts at about 4096 blocks.
  const bool threaded = (features & kThreads) == kThreads;
  const size_t width = random.Between(1, 256) + (threaded ? 300 : 0);
  const size_t height = random.Between(1, 48) + (threaded ? 300000 / width : 0);
  const size_t variant = random.Between(0, static_cast<int>(variants.size()) - 1);
  RandomSettings settings(random, width, height);
  settings.options = &variants[variant];
  if (threaded) settings.threads = random.Between(2, 4);
  (features & kCoefficients) != 0 ? CheckCoefficients(settings, random)
                                  : CheckPixels(features, settings, random);
  return 0;
}
