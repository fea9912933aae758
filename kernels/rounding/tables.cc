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

// Thumbnails pay for these tables, so the usual loops have no branch or look-up, and vectorise.
using BySlot = std::array<double, 64>;

BySlot Divisors(const Settings& settings) {
  std::array<int32_t, 64> gathered;
  EXACTDCT_UNROLL
  for (size_t slot = 0; slot < 64; ++slot) gathered[slot] = settings.divisor[kCoefficientOf[slot]];
  BySlot by_slot;
  std::copy(gathered.begin(), gathered.end(), by_slot.begin());
  return by_slot;
}

// From F at the 8-bit scale to the result in 16.16.
BySlot Gains(const Settings& settings, const BySlot& divisor) {
  BySlot gain;
  const double unit = 1 << (16 + settings.Excess());
  for (size_t slot = 0; slot < 64; ++slot) gain[slot] = unit / divisor[slot];
  if (settings.fraction_bits == std::array<uint8_t, 64>{}) return gain;
  for (size_t i = 0; i < 64; ++i) gain[kSlotOf[i]] *= 1 << settings.fraction_bits[i];
  return gain;
}

// `scale` takes a slot's FRS output to F / Q: in 16.16, or for the rationals in whole numbers.
void MakeSmallScales(const BySlot& scale, Tables* tables) {
  for (size_t slot = 0; slot < 64; ++slot) {
    const double one = slot < kRationals.end ? 1 : 0x1p16;
    tables->small_scale[slot] = static_cast<float>(scale[slot] * (0.5 / kDeadZone));
    tables->small_limit[slot] = tables->settings.HasDeadZone(kCoefficientOf[slot])
                                    ? static_cast<float>(one / std::abs(scale[slot]))
                                    : 0;
  }
}

void MakeEstimateTables(const Settings& settings, const BySlot& divisor, Tables* tables) {
  const EstimateBounds& bounds =
      settings.estimator == Estimator::kMultiply ? kBounds.multiply : kBounds.shift_add;
  const int32_t half = settings.Truncates() ? 0 : 1 << 15;
  const BySlot gain = Gains(settings, divisor);
  BySlot scale;
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    // One unit each for this cast, for the estimate's truncation, and for the rounding of the bias
    // within the sum, so the estimate's error is strictly less than the margin.
    const int32_t margin = static_cast<int32_t>(bounds.error[slot] * gain[slot]) + 3;
    scale[slot] = bounds.scale[slot] * gain[slot];
    tables->bias[slot] = static_cast<float>(half + margin);
    tables->window[slot] = 2 * margin;
  }
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    const int eighths = 8 >> settings.fraction_bits[kCoefficientOf[slot]];
    scale[slot] = gain[slot] * 0x1p-35;
    tables->bias[slot] = static_cast<float>(half * 0x1p-16 + 0.25 / (eighths * divisor[slot]));
    tables->window[slot] = 0;
  }
  for (size_t slot = 0; slot < 64; ++slot) tables->scale[slot] = static_cast<float>(scale[slot]);
  if (settings.dead_zone) MakeSmallScales(scale, tables);

  const auto wider = [&](size_t slot) {
    return std::max(tables->window[slot], tables->window[slot + 1]);
  };
  for (size_t slot = kFirstPair; slot < kFirstQuad; slot += 2)
    tables->set_window[slot] = wider(slot);
  for (size_t slot = kFirstQuad; slot < 64; slot += 4) {
    tables->set_window[slot] = std::max(wider(slot), wider(slot + 2));
  }
}

// False if they cannot serve. quantise-inl.h has their errors.
bool MakeFractions(const Settings& settings, Tables* tables) {
  if (!settings.Quantises() || settings.bits > 8 || settings.dead_zone) return false;
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    tables->fraction[slot] = (1 << 28) / settings.divisor[kCoefficientOf[slot]] + 1;
  }
  int large_scales = 0;
  for (const float scale : tables->scale) large_scales += std::abs(scale) >= 1 ? 1 : 0;
  if (large_scales != 0) return false;
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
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

void MakeZeroLimits(const Settings& settings, const BySlot& divisor, Tables* tables) {
  const double share = settings.dead_zone ? kDeadZone : 0.5;
  const int least_range = LeastScreenedRange(settings.estimator);
  std::array<int32_t, 64> worth;  // negative if the slot cannot be screened, or does not repay it
  for (size_t slot = kFirstQuad; slot < 64; ++slot) {
    const double boundary = divisor[slot] * share;
    // The 2^-10 is far more than these doubles can err, and makes the inequality strict.
    const double limit =
        (boundary - kBounds.coarse.error[slot]) / kBounds.coarse.scale[slot] - 0x1p-10;
    const int32_t whole = static_cast<int32_t>(limit + 1) - 1;  // negative if the limit is
    worth[slot] = whole | (static_cast<int32_t>(2 * boundary) - least_range);
    tables->zero_limit[slot] = 0x10001 * static_cast<uint32_t>(std::min(whole, 32767));
  }
  for (size_t first = kFirstQuad; first < 64; first += 4) {
    const int32_t all = worth[first] | worth[first + 1] | worth[first + 2] | worth[first + 3];
    tables->screened |= uint64_t{all >= 0} << first;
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
  const BySlot divisor = Divisors(settings);
  if (tables->estimates) MakeEstimateTables(settings, divisor, tables);
  tables->has_fractions = kIsArm && MakeFractions(settings, tables);
  tables->screened = 0;
  if (settings.Quantises() && settings.bits <= 8) MakeZeroLimits(settings, divisor, tables);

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
