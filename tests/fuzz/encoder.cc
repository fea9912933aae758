// libFuzzer makes the choices of the public encoder's tests: settings, bands, pixels or
// coefficients.
#include <cstdlib>

#include "tests/encoder/files/random_settings.h"
#include "tests/encoder/files/transcoding.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace support;
  static const std::vector<exactdct_options> variants = Variants();
  Random random({data, size});
  const size_t width = random.Between(1, 256), height = random.Between(1, 48);
  const bool from_pixels = random.OneIn(2);
  const size_t variant = random.Between(0, static_cast<int>(variants.size()) - 1);
  RandomSettings settings(random, width, height);
  settings.options = &variants[variant];
  Bytes file, expected;
  if (from_pixels) {
    const Image image = Mosaic(settings, random.Between(0, 255));
    file = EncodeAnyhow(Create(settings), settings, image, random);
    expected = Reference(settings, image);
  } else {
    if (LIBJPEG_TURBO_VERSION_NUMBER < 3000000 && settings.precision == 12) return 0;
    if (random.OneIn(3)) settings.ChooseAnyFactors(random);
    const Spectra spectra(settings, random);
    Check(spectra.Encode(Create(settings), random, &file));
    expected = spectra.FromLibjpeg();
  }
  if (file != expected) std::abort();
  return 0;
}
