#include "kernels/rounding/tables.h"

#include <bit>
#include <cmath>
#include <numeric>

#include "kernels/frs/fraction_bits.h"
#include "kernels/proof/bounds.h"
#include "kernels/transform/cosines.h"
#include "kernels/transform/quadrants.h"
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
using ByCoefficient = std::array<double, 64>;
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
ByCoefficient Gains(const Settings& settings) {
  ByCoefficient gain;
  const double unit = 1 << (16 + settings.Excess());
  for (size_t i = 0; i < 64; ++i) gain[i] = unit / settings.divisor[i];
  if (settings.Quantises()) return gain;
  for (size_t i = 0; i < 64; ++i) gain[i] *= 1 << settings.fraction_bits[i];
  return gain;
}

// The gains and the bounds are in one order, in which DC comes first.
void MakeEstimateTables(const Settings& settings, const std::array<double, 64>& gain,
                        const EstimateBounds& bounds, EstimateTables& tables) {
  const int32_t half = settings.Truncates() ? 0 : 1 << 15;
  for (size_t i = 0; i < 64; ++i) {
    // One unit each for this cast, for the estimate's truncation, and for the rounding of the bias
    // within the sum, so the estimate's error is strictly less than the margin.
    const int32_t margin = static_cast<int32_t>(bounds.error[i] * gain[i]) + 3;
    tables.scale[i] = static_cast<float>(bounds.scale[i] * gain[i]);
    tables.bias[i] = static_cast<float>(half + margin);
    tables.window[i] = 2 * margin;
  }
  if (!settings.dead_zone) return;
  for (size_t i = 0; i < 64; ++i) {
    tables.small_scale[i] = static_cast<float>(bounds.scale[i] * gain[i] * (0.5 / kDeadZone));
    tables.small_limit[i] = 0x1p16F / tables.scale[i];
  }
  tables.small_limit[0] = 0;
}

void MakeRowParallelTables(const Settings& settings, const ByCoefficient& gain, Tables* tables) {
  std::array<double, 64> by_lane;
  for (size_t row = 0; row < 64; row += 8) {
    for (size_t i = 0; i < 8; ++i) by_lane[row + i] = gain[row + CoefficientInLane(i)];
  }
  const EstimateBounds& bounds = kBounds.by_lane[static_cast<size_t>(settings.estimator)];
  MakeEstimateTables(settings, by_lane, bounds, tables->by_lane);
  const std::array<int32_t, 64>& window = tables->by_lane.window;
  for (size_t i = 0; i < 16; ++i) {
    tables->quadrant_window[i] =
        std::max(std::max(window[i], window[i + 16]), std::max(window[i + 32], window[i + 48]));
  }
  tables->level = static_cast<int16_t>(settings.Level());
  tables->form_factor = static_cast<int16_t>(1 << (kFormBits - settings.Excess()));
  const float quarter = static_cast<float>(tables->form_factor) / 4;
  tables->quarters = {quarter, 0, quarter, 0};
}

RowParallelShare ChooseShare(const Tables& tables) {
  const Settings& settings = tables.settings;
  if (settings.output == Output::kErrorFree) return RowParallelShare::kNone;
  // The windows sum to the doubts of an average block, in 16.16. Each costs as much as a block.
  const std::array<int32_t, 64>& window = tables.by_lane.window;
  const int32_t doubts = std::accumulate(window.begin(), window.end(), 0);
  // With one block to a vector and slow conversions, Arm does better to copy blocks into a batch.
  if (doubts > 0x8000 || (kIsArm && settings.bits <= 8)) return RowParallelShare::kSmallCalls;
  const bool is_level =
      settings.bits > 8 && settings.bits <= kMaxBitsOfNarrowForms && doubts < 0x2000;
  return is_level ? RowParallelShare::kAll : RowParallelShare::kRest;
}

// Their results are whole numbers, where the others' are in 16.16.
void MakeRationalSlots(const Settings& settings, const BySlot& gain, EstimateTables& tables) {
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    const size_t i = kCoefficientOf[slot];
    const int eighths = 8 >> settings.fraction_bits[i];
    const double scale = gain[slot] * 0x1p-35;
    tables.scale[slot] = static_cast<float>(scale);
    tables.bias[slot] = static_cast<float>((settings.Truncates() ? 0 : 0.5) +
                                           0.25 / (eighths * settings.divisor[i]));
    tables.window[slot] = 0;
    tables.small_scale[slot] = static_cast<float>(scale * (0.5 / kDeadZone));
    tables.small_limit[slot] = settings.HasDeadZone(i) ? 1 / tables.scale[slot] : 0;
  }
}

void MakeBatchTables(const Settings& settings, const ByCoefficient& gain, Tables* tables) {
  BySlot by_slot;
  EXACTDCT_UNROLL
  for (size_t slot = 0; slot < 64; ++slot) by_slot[slot] = gain[kCoefficientOf[slot]];
  const EstimateBounds& bounds = kBounds.by_slot[static_cast<size_t>(settings.estimator)];
  MakeEstimateTables(settings, by_slot, bounds, tables->by_slot);
  MakeRationalSlots(settings, by_slot, tables->by_slot);

  const auto wider = [&](size_t slot) {
    return std::max(tables->by_slot.window[slot], tables->by_slot.window[slot + 1]);
  };
  for (size_t slot = kFirstPair; slot < kFirstQuad; slot += 2) {
    tables->set_window[slot] = wider(slot);
  }
  for (size_t slot = kFirstQuad; slot < 64; slot += 4) {
    tables->set_window[slot] = std::max(wider(slot), wider(slot + 2));
  }
}

// False if they cannot serve. fractions-inl.h has their errors.
bool MakeFractions(const Settings& settings, Tables* tables) {
  if (!settings.Quantises() || settings.bits > 8 || settings.dead_zone) return false;
  for (size_t slot = 0; slot < kRationals.end; ++slot) {
    tables->fraction[slot] = (1 << 28) / settings.divisor[kCoefficientOf[slot]] + 1;
  }
  int large_scales = 0;
  for (const float scale : tables->by_slot.scale) large_scales += std::abs(scale) >= 1 ? 1 : 0;
  if (large_scales != 0) return false;
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    tables->fraction[slot] = static_cast<int32_t>(tables->by_slot.scale[slot] * 0x1p31F);
    tables->whole_bias[slot].fill(static_cast<int32_t>(tables->by_slot.bias[slot]));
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
  if (tables->estimates) {
    const ByCoefficient gain = Gains(settings);
    MakeRowParallelTables(settings, gain, tables);
    MakeBatchTables(settings, gain, tables);
  }
  tables->has_fractions = kIsArm && MakeFractions(settings, tables);
  tables->screened = 0;
  if (settings.Quantises() && settings.bits <= 8) MakeZeroLimits(settings, divisor, tables);

  tables->slots_of = {~uint64_t{0}};
  const bool is_exact = settings.frs == std::array<Frs, 64>{};
  tables->share = is_exact && tables->estimates ? ChooseShare(*tables) : RowParallelShare::kNone;
  if (is_exact) return;
  for (size_t slot = 0; slot < 64; ++slot) {
    const Frs frs = settings.frs[kCoefficientOf[slot]];
    if (frs == Frs::kExact) continue;
    tables->slots_of[static_cast<size_t>(Frs::kExact)] ^= uint64_t{1} << slot;
    tables->slots_of[static_cast<size_t>(frs)] ^= uint64_t{1} << slot;
    tables->by_slot.window[slot] = 0;
    MakePaperQuantiser(settings, slot, tables);
  }
}

}  // namespace exactdct
