#include "runtime/encoder/pixels/overshoot.h"

#include <algorithm>

#include "kernels/colour/colour.h"

namespace exactdct {
namespace {

// More would save about 1 % on text. But libjpeg-turbo's fast inverse DCT, which some decoders use,
// overflows on black letters that span much more than 255.
constexpr int kMaxOvershoot = 12;

// Centred samples then lie within +-(128 + 12). The 64 weights of a coefficient have magnitudes
// that sum to at most 8, so it is at most 1120, and a divisor of 2 keeps it within JPEG's +-1023.
constexpr int kMinOvershootDivisor = 2;
static_assert(8 * (128 + kMaxOvershoot) / kMinOvershootDivisor < 1023);

// Ringing grows with the divisors, for which this one stands: row 1, column 3.
constexpr size_t kTypicalCoefficient = 11;

}  // namespace

void Overshooter::Init(const exactdct_plan& luma) {
  Settings settings = luma.tables.settings;
  const bool applies =
      settings.bits == 8 &&
      *std::min_element(settings.divisor.begin(), settings.divisor.end()) >= kMinOvershootDivisor;
  amount_ = applies ? std::min(settings.divisor[kTypicalCoefficient] * 3 / 4, kMaxOvershoot) : 0;
  if (amount_ == 0) return;
  settings.sample = Sample::kS16;
  settings.bits = 9;
  wide_.kernel = luma.kernel;
  MakeTables(settings, &wide_.tables);
}

void Overshooter::Retransform(std::span<const Strip> strips) const {
  if (amount_ == 0) return;
  OvershotBlocks found;
  found.out = strips[0].out;
  const auto transform_found = [&] {
    Strip wide = {{}, 8 * found.count, 8 * sizeof(int16_t), found.out, found.places.data()};
    for (size_t y = 0; y < 8; ++y) {
      wide.rows[y] = reinterpret_cast<const uint8_t*>(found.samples[y]);
    }
    if (found.count != 0) wide_.kernel->transform(wide_.tables, {&wide, 1});
    found.count = 0;
  };
  const ColourKernel& kernel = ColourKernelFor(wide_.kernel->target, 8);
  for (const Strip& strip : strips) {
    for (size_t x = 0; x < strip.width; x += kOvershootWidth) {
      if (found.count + kOvershootWidth / 8 > OvershotBlocks::kRoom) transform_found();
      kernel.overshoot(strip, x, amount_, found);
    }
  }
  transform_found();
}

}  // namespace exactdct
