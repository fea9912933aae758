#include "kernels/rounding/tables.h"

#include <bit>
#include <cmath>

#include "kernels/frs/fraction_bits.h"
#include "kernels/proof/bounds.h"
#include "kernels/transform/cosines.h"
#include "kernels/transform/sets.h"

namespace exactdct {
namespace {

// A fixed-point result must fit the estimate's 16 integer bits: |F| <= 2^(bits + 2). Past three
// fraction bits, most estimates would be in doubt anyway.
bool FirstEstimateServes(const Settings& settings) {
  const int most = *std::max_element(settings.fraction_bits.begin(), settings.fraction_bits.end());
  return most <= 3 && settings.bits + most <= 12;
}

// `scale` takes the slot's FRS output to F / Q, in units of 1 / `one`.
void SetScale(const Settings& settings, size_t slot, double scale, double one, Tables* tables) {
  tables->scale[slot] = static_cast<float>(scale);
  if (!settings.dead_zone) return;
  tables->small_scale[slot] = static_cast<float>(scale * (0.5 / kDeadZone));
  tables->small_limit[slot] =
      settings.HasDeadZone(kCoefficientOf[slot]) ? static_cast<float>(one / std::abs(scale)) : 0;
}

void MakeEstimateTables(const Settings& settings, Tables* tables) {
  const EstimateBounds& bounds =
      settings.estimator == Estimator::kMultiply ? kBounds.multiply : kBounds.shift_add;
  const double half = settings.Truncates() ? 0 : 0.5;
  std::array<double, 64> gain;  // from F at the 8-bit scale to the result in 16.16
  for (size_t slot = 0; slot < 64; ++slot) {
    const size_t i = kCoefficientOf[slot];
    const int bits = 16 + settings.Excess() + settings.fraction_bits[i];
    gain[slot] = static_cast<double>(1 << bits) / settings.divisor[i];
  }
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    // One unit each for this cast, for the estimate's truncation, and for the rounding of the bias
    // within the sum, so the estimate's error is strictly less than the margin.
    const int32_t margin = static_cast<int32_t>(bounds.error[slot] * gain[slot]) + 3;
    SetScale(settings, slot, bounds.scale[slot] * gain[slot], 0x1p16, tables);
    tables->bias[slot] = static_cast<float>(half * 0x1p16 + margin);
    tables->window[slot] = 2 * margin;
  }
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    const size_t i = kCoefficientOf[slot];
    const double divisor = (8 >> settings.fraction_bits[i]) * settings.divisor[i];
    SetScale(settings, slot, gain[slot] * 0x1p-35, 1, tables);
    tables->bias[slot] = static_cast<float>(half + 0.25 / divisor);
    tables->window[slot] = 0;
  }
  const int32_t* window = tables->window.data();
  for (size_t slot = kEdgePairs.begin; slot < kInnerPairs.end; slot += 2) {
    tables->set_window[slot] = std::max(window[slot], window[slot + 1]);
  }
  for (size_t slot = kEdgeQuads.begin; slot < kOddQuads.end; slot += 4) {
    tables->set_window[slot] = *std::max_element(window + slot, window + slot + 4);
  }
}

// False if they cannot serve. quantise-inl.h has their errors.
bool MakeFractions(const Settings& settings, Tables* tables) {
  if (!settings.Quantises() || settings.bits > 8 || settings.dead_zone) return false;
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    tables->fraction[slot] = (1 << 28) / settings.divisor[kCoefficientOf[slot]] + 1;
  }
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    if (std::abs(tables->scale[slot]) >= 1) return false;
    tables->fraction[slot] = static_cast<int32_t>(tables->scale[slot] * 0x1p31F);
    tables->whole_bias[slot].fill(static_cast<int32_t>(tables->bias[slot]));
  }
  return true;
}

// Screening a set costs a fifth of its estimate by shift-add, and two fifths of the other. In
// photographs, sets that are zero over a narrower range of F than these are too seldom zero to
// repay that.
constexpr int LeastScreenedRange(Estimator estimator) {
  return estimator == Estimator::kShiftAdd ? 9 : 24;
}

void MakeZeroLimits(const Settings& settings, Tables* tables) {
  for (size_t first = kFirstQuad; first < 64; first += 4) {
    bool screens = true;
    for (size_t slot = first; slot < first + 4 && screens; ++slot) {
      const double boundary =
          settings.divisor[kCoefficientOf[slot]] * (settings.dead_zone ? kDeadZone : 0.5);
      // The 2^-10 is far more than these doubles can err, and makes the inequality strict.
      const double limit =
          (boundary - kBounds.coarse.error[slot]) / kBounds.coarse.scale[slot] - 0x1p-10;
      screens = limit >= 0 && 2 * boundary >= LeastScreenedRange(settings.estimator);
      tables->zero_limit[slot] = 0x10001 * static_cast<uint32_t>(std::clamp(limit, 0.0, 32767.0));
    }
    tables->screened |= uint64_t{screens} << first;
  }
}

// 2^72 / (gain * 128 k(v) k(u)), rounded down, by slot: at least 2^50 and under 2^60.
constexpr std::array<uint64_t, 64> Reciprocals(double gain) {
  std::array<uint64_t, 64> table{};
  for (size_t slot = 0; slot < 64; ++slot) {
    table[slot] = static_cast<uint64_t>(0x1p72 / gain / ToDouble(AraiScale(kCoefficientOf[slot])));
  }
  return table;
}

// The paper leaves 1 / alpha to the quantiser. By Frs, less one.
constexpr std::array<uint64_t, 64> kReciprocals[] = {
    Reciprocals(1 << kDempsterMacleodBits), Reciprocals(167.2309 * (1 << kExpansion437Bits)),
    Reciprocals(4.5961 * (1 << kExpansion12Bits))};

// In integers alone, so that the FP mode cannot change these approximate results either. Rounding
// the multiplier up sends a tie away from zero where the design is exact.
void MakePaperQuantiser(const Settings& settings, size_t slot, Tables* tables) {
  const size_t i = kCoefficientOf[slot];
  const uint64_t reciprocal = kReciprocals[static_cast<size_t>(settings.frs[i]) - 1][slot];
  const uint64_t quotient = reciprocal / settings.divisor[i];
  const int shift = 72 - settings.Excess() - settings.fraction_bits[i];
  const int dropped = std::max(33 - std::countl_zero(quotient), shift - 63);
  tables->multiplier[slot] = static_cast<uint32_t>(quotient >> dropped) + 1;
  tables->shift[slot] = static_cast<uint8_t>(shift - dropped);
}

}  // namespace

void MakeTables(const Settings& settings, Tables* tables) {
  tables->settings = settings;
  tables->estimates = settings.Quantises() || FirstEstimateServes(settings);
  if (tables->estimates) MakeEstimateTables(settings, tables);
  tables->has_fractions = kIsArm && MakeFractions(settings, tables);
  tables->screened = 0;
  if (settings.Quantises() && settings.bits <= 8) MakeZeroLimits(settings, tables);

  tables->slots_of = {~uint64_t{0}};
  if (settings.frs == std::array<Frs, 64>{}) return;
  for (size_t slot = 0; slot < 64; ++slot) {
    const Frs frs = settings.frs[kCoefficientOf[slot]];
    if (frs == Frs::kExact) continue;
    tables->slots_of[static_cast<size_t>(Frs::kExact)] ^= uint64_t{1} << slot;
    tables->slots_of[static_cast<size_t>(frs)] ^= uint64_t{1} << slot;
    tables->window[slot] = 0;
    MakePaperQuantiser(settings, slot, tables);
  }
}

}  // namespace exactdct
