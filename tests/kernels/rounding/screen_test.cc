// The screen may miss a zero, but must never invent one.
#include <gtest/gtest.h>

#include <cmath>

#include "kernels/rounding/screen-inl.h"
#include "tests/kernels/proof/extremes.h"
#include "tests/oracle/oracle.h"

namespace exactdct::HWY_NAMESPACE {
namespace {

const EstimateBounds& kCoarse = analysis::kDerivedBounds.coarse;

// Where results stop being zero, as a share of the divisor: without a dead zone, and with one.
using Boundary = testing::TestWithParam<double>;
INSTANTIATE_TEST_SUITE_P(Screen, Boundary, testing::Values(0.5, 0.625));

// The slot has `divisor`, and every other the largest there is.
Tables TablesWith(size_t slot, int divisor, double boundary) {
  Settings settings = {};
  settings.dead_zone = boundary > 0.5;
  settings.bits = 8;
  settings.divisor.fill(65535);
  settings.divisor[kCoefficientOf[slot]] = static_cast<uint16_t>(divisor);
  Tables tables = {};
  MakeTables(settings, &tables);
  return tables;
}

// With the block in one lane, and zeros in the others.
Narrow SlotsOf(const support::Block& block, size_t lane) {
  Narrow rows, y = {};
  const auto chosen = hn::Eq(hn::Iota(D16(), 0), hn::Set(D16(), static_cast<int16_t>(lane)));
  for (size_t i = 0; i < 64; ++i) {
    rows.value[i] = hn::IfThenElseZero(chosen, hn::Set(D16(), static_cast<int16_t>(block[i])));
  }
  for (size_t row = 0; row < 64; row += 8) AiPass<1>(rows.value + row, rows.value + row);
  ColumnPassAndFold(rows.value, y.value);
  return y;
}

support::Blocks BlocksFor(size_t slot) {
  support::Blocks blocks = support::SeededBlocks(8, 20, 1);
  AddExtremeBlocks<CoarseFrs>(slot, 8, blocks);
  return blocks;
}

TEST(Screen, CoarseBoundHolds) {
  for (size_t slot = kFirstQuad; slot < 64; ++slot) {
    double worst = 0;
    for (const support::Block& block : BlocksFor(slot)) {
      const Narrow y = SlotsOf(block, 0);
      const V16* set = y.value + slot / 4 * 4;
      const auto x = CoarseFrs::Reconstruct(set[0], set[1], set[2], set[3]);
      const double f = oracle::Dct(block)[kCoefficientOf[slot]].value;
      worst = std::max(worst, std::abs(hn::GetLane(x[slot % 4]) * kCoarse.scale[slot] - f));
    }
    EXPECT_LT(worst, kCoarse.error[slot]) << "slot " << slot;
    EXPECT_GT(worst, kCoarse.error[slot] / 4) << "needlessly wide at slot " << slot;
  }
}

TEST_P(Boundary, LimitsHaveRoomForTheProvedBound) {
  for (size_t slot = kFirstQuad; slot < 64; ++slot) {
    ASSERT_GT(kCoarse.scale[slot], 0);
    for (int divisor = 1; divisor < 65536; divisor += 1 + divisor / 256) {
      const Tables tables = TablesWith(slot, divisor, GetParam());
      if ((tables.screened >> (slot / 4 * 4) & 1) == 0) {
        ASSERT_LT(divisor, 32) << "never screened: slot " << slot;
        continue;
      }
      const uint32_t limit = tables.zero_limit[slot] & 0xFFFF;
      ASSERT_EQ(tables.zero_limit[slot] >> 16, limit);
      const auto most = [&](uint32_t x) { return x * kCoarse.scale[slot] + kCoarse.error[slot]; };
      ASSERT_LT(most(limit), divisor * GetParam()) << "too high: slot " << slot;
      ASSERT_TRUE(limit == 32767 || most(limit + 2) > divisor * GetParam())
          << "too low: slot " << slot;
    }
  }
}

// Each block meets the largest divisor that does not make it zero, and one that clearly does.
TEST_P(Boundary, PassesOnlyZeros) {
  size_t lane = 0;
  for (size_t slot = kFirstQuad; slot < 64; ++slot) {
    for (const support::Block& block : BlocksFor(slot)) {
      const double f = std::abs(oracle::Dct(block)[kCoefficientOf[slot]].value);
      if (f < 16) continue;
      lane = (lane + 1) % kBatchBlocks;
      const Narrow y = SlotsOf(block, lane);
      const auto called_zero = [&](double divisor) {
        Results results;
        const Tables tables = TablesWith(slot, static_cast<int>(divisor), GetParam());
        return FindZeroSets(tables, y, 0, results) >> (slot / 4 * 4) & 15;
      };
      ASSERT_EQ(called_zero(f / GetParam()), 0u) << "called zero: slot " << slot;
      ASSERT_EQ(called_zero((f + 2 * kCoarse.error[slot]) / GetParam() + 2), 1u)
          << "missed: " << slot;
    }
  }
}

}  // namespace
}  // namespace exactdct::HWY_NAMESPACE
