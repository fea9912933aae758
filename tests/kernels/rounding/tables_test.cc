// The tables' promise, on which the rounding test rests: the true value lies strictly inside the
// window below its estimate. Outputs seldom show a broken promise, so these tests look inside.
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>
#include <cmath>

#include "kernels/pipeline/row_parallel-inl.h"
#include "kernels/rounding/quantise-inl.h"
#include "tests/kernels/proof/extremes.h"
#include "tests/oracle/oracle.h"

namespace exactdct::HWY_NAMESPACE {
namespace {

// Plans of each kind that makes a first estimate.
std::vector<Tables> ManyTables(Estimator estimator, int bits) {
  std::vector<Tables> all;
  const auto add = [&](Output output, const support::Divisors& divisors, int fraction_bits) {
    Settings settings = {};
    settings.sample = Sample::kS16;
    settings.bits = bits;
    settings.output = output;
    settings.estimator = estimator;
    settings.divisor = divisors;
    settings.fraction_bits.fill(static_cast<uint8_t>(fraction_bits));
    MakeTables(settings, &all.emplace_back());
    if (!all.back().estimates) all.pop_back();
    settings.dead_zone = true;
    if (settings.Quantises()) MakeTables(settings, &all.emplace_back());
  };
  for (const int divisor : {1, 2, 3, 5, 7, 16, 99, 255, 4097, 65535}) {
    add(Output::kQuantised, support::Filled<support::Divisors>(divisor), 0);
  }
  support::Random random(bits);
  for (int i = 0; i < 12; ++i) add(Output::kQuantised, support::RandomDivisors(random), 0);
  for (int fraction_bits = 0; fraction_bits <= 15; ++fraction_bits) {
    for (const Output output : {Output::kFixedPoint, Output::kTruncated}) {
      add(output, support::Filled<support::Divisors>(1), fraction_bits);
    }
  }
  return all;
}

// From F to the result in 16.16 fixed point, and what is added before its fraction is dropped.
double Gain(const Settings& settings, size_t slot) {
  const size_t i = kCoefficientOf[slot];
  return 0x1p16 * (1 << settings.fraction_bits[i]) / settings.divisor[i];
}
double Half(const Settings& settings) { return settings.Truncates() ? 0 : 0x1p15; }

std::string Describe(const Settings& settings, size_t slot) {
  return "slot " + std::to_string(slot) + ", " + std::to_string(settings.bits) + " bits, gain " +
         std::to_string(Gain(settings, slot));
}

// With the block in every lane.
Broad SlotsOf(const support::Block& block, int excess) {
  V32 rows[64];
  for (size_t i = 0; i < 64; ++i) rows[i] = hn::Set(D32(), block[i] * (1 << (16 - excess)));
  for (size_t row = 0; row < 64; row += 8) AiPass<1>(rows + row, rows + row);
  Broad y;
  for (auto& half : y.value) ColumnPassAndFold(rows, half);
  return y;
}

bool IsInsideWindow(const Settings& settings, size_t slot, double f, int32_t estimate,
                    int32_t window) {
  const double quotient = f * Gain(settings, slot);
  const auto holds = [&](double value) {
    return value + Half(settings) < estimate && value + Half(settings) > estimate - window;
  };
  if (!settings.HasDeadZone(kCoefficientOf[slot])) return holds(quotient);
  // Under a dead zone the divisor may be Q or 5Q/4, wherever rounding by it gives the result.
  const double steps = std::abs(quotient) * 0x1p-16;
  return (steps >= 0.625 && holds(quotient)) || (steps < 1.5 && holds(0.8 * quotient));
}

// Empty, or the first fault.
template <class Policy>
std::string CheckBatch(const Tables& tables, const support::Block& block,
                       const oracle::Spectrum& truth) {
  Results results;
  const Settings& settings = tables.settings;
  const Broad y = SlotsOf(block, settings.Excess());
  const auto no_prefetch = [](size_t) {};
  const uint64_t suspects = settings.dead_zone
                                ? Estimate<Policy, true>(tables, y, 0, results, no_prefetch)
                                : Estimate<Policy, false>(tables, y, 0, results, no_prefetch);
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    const int32_t estimate = hn::GetLane(results[0][slot]), window = tables.by_slot.window[slot];
    if (!IsInsideWindow(settings, slot, truth[kCoefficientOf[slot]].value, estimate, window)) {
      return "outside its window: " + Describe(settings, slot);
    }
    const bool doubted = (suspects >> slot & 1) != 0 &&
                         hn::AllTrue(D32(), InDoubt(results[0][slot], hn::Set(D32(), window)));
    if (doubted != ((estimate & 0xFFFF) < window)) return "misjudged: " + Describe(settings, slot);
  }
  return "";
}

template <class Policy, class Check>
void ExpectInsideWindows(Estimator estimator, Check check) {
  for (const int bits : {4, 8, 9, 10, 11, 12}) {
    const std::vector<Tables> all = ManyTables(estimator, bits);
    support::Blocks blocks = support::SeededBlocks(bits, 6, 7);
    for (size_t slot = 0; slot < 64; ++slot) {
      if (check != CheckBatch<Policy>) {
        AddExtremeBlocks(SeparableEstimate<Policy>(kCoefficientOf[slot]), slot, bits, blocks);
      } else if (slot >= kRationals.end) {
        AddExtremeBlocks<Policy>(slot, bits, blocks);
      }
    }
    for (const support::Block& block : blocks) {
      const oracle::Spectrum truth = oracle::Dct(block);
      std::string fault;
      for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
        std::fesetround(mode);
        for (const Tables& tables : all) {
          if (fault.empty()) fault = check(tables, block, truth);
        }
      }
      ASSERT_EQ(fault, "");
    }
  }
}

TEST(Windows, HoldTheTrueValueForShiftAdd) {
  ExpectInsideWindows<ShiftAddFrs>(Estimator::kShiftAdd, CheckBatch<ShiftAddFrs>);
}
TEST(Windows, HoldTheTrueValueForMultiply) {
  ExpectInsideWindows<MultiplyFrs>(Estimator::kMultiply, CheckBatch<MultiplyFrs>);
}

#if HWY_TARGET != HWY_SCALAR

template <class Policy>
std::string CheckRowParallel(const Tables& tables, const support::Block& block,
                             const oracle::Spectrum& truth) {
  const Settings& settings = tables.settings;
  int16_t samples[64];
  std::copy(block.begin(), block.end(), samples);
  V16 rows[8], words[8];
  for (size_t y = 0; y < 8; ++y) rows[y] = RepeatGroup(samples + 8 * y);
  RunPasses(tables, rows, words);
  LaneEstimates estimates;
  const bool has_doubt = settings.dead_zone
                             ? EstimateBlocks<Policy, true>(tables, words, estimates)
                             : EstimateBlocks<Policy, false>(tables, words, estimates);
  for (size_t i = 0; i < 64; ++i) {
    const size_t slot = kSlotOf[i], lane = LaneOf(i);
    const int32_t estimate = hn::ExtractLane(estimates[lane / 4], lane % 4);
    const int32_t window = tables.by_lane.window[lane];
    const double f = truth[i].value, nudge = slot >= kRationals.end ? 0 : f < -0.1 ? -1 : 1;
    if (!IsInsideWindow(settings, slot, f + nudge / 32, estimate, window)) {
      return "outside its window: " + Describe(settings, slot);
    }
    if (!has_doubt && (estimate & 0xFFFF) < window) return "misjudged: " + Describe(settings, slot);
  }
  return "";
}

TEST(Windows, ByLaneHoldTheTrueValueForShiftAdd) {
  ExpectInsideWindows<ShiftAddFrs>(Estimator::kShiftAdd, CheckRowParallel<ShiftAddFrs>);
}
TEST(Windows, ByLaneHoldTheTrueValueForMultiply) {
  ExpectInsideWindows<MultiplyFrs>(Estimator::kMultiply, CheckRowParallel<MultiplyFrs>);
}

#endif

// No known block reaches the bound, so a window that is a little too narrow would hold them all.
// Entry i is that of `slot`, and `tested` is the window of the first test, which several share.
void ExpectRoomForBound(const Settings& settings, const EstimateTables& tables,
                        const EstimateBounds& bounds, size_t i, size_t slot, int32_t tested) {
  const double gain = Gain(settings, slot) * std::max(1 << settings.bits, 256) / 256;
  // The sum with the bias and the truncation each add under one unit.
  const double error = bounds.error[i] * gain + 2;
  const double margin = tables.bias[i] - Half(settings);
  const double room = std::min(margin, tables.window[i] - margin);
  ASSERT_GT(room, error) << "too narrow: " << Describe(settings, slot);
  ASSERT_LE(tables.window[i], 2 * (error + 1)) << "needlessly wide: " << Describe(settings, slot);
  ASSERT_GE(tested, tables.window[i]) << "too narrow for its set: " << Describe(settings, slot);
  ASSERT_LT(tested, 0x10000) << Describe(settings, slot);
  const double scale = bounds.scale[i] * gain;
  ASSERT_NEAR(tables.scale[i], scale, kFloatUlp * std::abs(scale)) << "wrong scale";
  if (!settings.dead_zone) return;
  ASSERT_NEAR(tables.small_scale[i], 0.8 * scale, kFloatUlp * std::abs(0.8 * scale))
      << "wrong small scale";
}

void ExpectRoomForBounds(const Tables& tables) {
  const Bounds& bounds = analysis::kDerivedBounds;
  const auto estimator = static_cast<size_t>(tables.settings.estimator);
  for (size_t slot = 0; slot < 64 && !testing::Test::HasFailure(); ++slot) {
    const size_t lane = LaneOf(kCoefficientOf[slot]);
    ExpectRoomForBound(tables.settings, tables.by_lane, bounds.by_lane[estimator], lane, slot,
                       tables.quadrant_window[lane % 16]);
    if (slot < kRationals.end) continue;
    ExpectRoomForBound(tables.settings, tables.by_slot, bounds.by_slot[estimator], slot, slot,
                       tables.set_window[slot - slot % ShapeOf(slot).members]);
  }
}

TEST(Windows, HaveRoomForTheProvedBounds) {
  for (int bits = 4; bits <= 12; ++bits) {
    for (const Estimator estimator : {Estimator::kShiftAdd, Estimator::kMultiply}) {
      for (const Tables& tables : ManyTables(estimator, bits)) ExpectRoomForBounds(tables);
    }
  }
}

// Every n of 8-bit samples, ties among them, in floats or, on Arm, in integers.
TEST(Rationals, RoundEveryValue) {
  for (int divisor = 3; divisor < 65536; divisor += 1 + divisor / 16) {
    Settings settings = {};
    settings.bits = 8;
    settings.divisor.fill(static_cast<uint16_t>(divisor));
    Tables tables = {};
    MakeTables(settings, &tables);
    ASSERT_EQ(tables.has_fractions, kIsArm) << divisor;
    for (int n = -8192; n <= 8192; ++n) {
      Narrow y;
      std::fill_n(y.value, kRationals.end, hn::Set(D16(), static_cast<int16_t>(n)));
      Results results;
      QuantiseRationals<false>(tables, y, results);
      const int magnitude = (std::abs(n) + 4 * divisor) / (8 * divisor);
      const V32 result = results[kHalves - 1][static_cast<size_t>(n) % kRationals.end];
      ASSERT_EQ(hn::GetLane(result) >> 16, n < 0 ? -magnitude : magnitude)
          << n << " / 8 / " << divisor;
    }
  }
}

}  // namespace
}  // namespace exactdct::HWY_NAMESPACE
