// The constants that the compiler derives, against MPFR and against the code as it really runs.
#include <gtest/gtest.h>

#include <cmath>

#include "kernels/proof/analysis.h"
#include "kernels/proof/identity.h"
#include "kernels/rounding/quantise-inl.h"
#include "kernels/rounding/terms.h"
#include "kernels/rounding/wide_cosines.h"
#include "tests/kernels/proof/extremes.h"
#include "tests/oracle/oracle.h"
#include "tests/oracle/real.h"
#include "tests/support/blocks.h"

namespace exactdct::HWY_NAMESPACE {
namespace {

using oracle::SetTwoCos;
using support::Block;

TEST(Bounds, WideCosinesAreWithinFourUnits) {
  for (size_t j = 1; j < 8; ++j) {
    oracle::Real rest(600);
    SetTwoCos(rest, j);
    for (size_t digit = kFractionDigits + 1; digit-- > 0;) {
      mpfr_sub_si(rest, rest, kWideBasis[j][digit], MPFR_RNDN);
      if (digit != 0) mpfr_mul_2si(rest, rest, kDigitBits, MPFR_RNDN);
    }
    EXPECT_LT(std::abs(mpfr_get_d(rest, MPFR_RNDN)), 4) << j;
  }
}

TEST(Bounds, SecondEstimateWeightsAreWithin24Units) {
  oracle::Real z[4], exact, factor;
  SetTwoCos(exact, 2);
  SetTwoCos(factor, 6);
  mpfr_set_si(z[0], 1, MPFR_RNDN);
  mpfr_add(z[1], exact, factor, MPFR_RNDN);
  mpfr_sub(z[2], exact, factor, MPFR_RNDN);
  mpfr_mul(z[3], z[1], z[2], MPFR_RNDN);
  for (size_t i = 0; i < 256; ++i) {
    const size_t slot = i / 4, part = i % 4;
    mpfr_mul_d(exact, z[part], kPartsOf[slot][part].factor / 64.0, MPFR_RNDN);
    for (const size_t n : {kCoefficientOf[slot] / 8, kCoefficientOf[slot] % 8}) {
      SetTwoCos(factor, n == 0 ? 4 : n);
      mpfr_div(exact, exact, factor, MPFR_RNDN);
    }
    const double weight = kTermsOf[slot].weight[part];
    mpfr_sub_d(exact, exact, weight, MPFR_RNDN);
    EXPECT_LE(std::abs(mpfr_get_d(exact, MPFR_RNDN)), 24 * 0x1p-52 * std::abs(weight)) << i;
  }
}

// Those 24 units, and 6 for the arithmetic. No known block comes near, so only this would notice.
TEST(Bounds, TheSecondCoversEveryRounding) {
  for (size_t slot = 0; slot < 64; ++slot) {
    double terms = 0;
    for (size_t part = 0; part < 4; ++part) {
      const Linear& y = analysis::kSlots[kPartsOf[slot][part].slot];
      terms += std::abs(kTermsOf[slot].weight[part]) * y.Reach();
    }
    EXPECT_GE(kBounds.refined_error[slot], (24 + 6) * 0x1p-52 * terms) << "slot " << slot;
  }
}

// The quantiser rounds four times, and each may cost an ulp of the largest estimate.
template <class Policy>
void ExpectRoomForTheQuantiser(size_t estimator) {
  const auto needed = [](const Linear& estimate, size_t slot) {
    const double roundings = (std::pow(1 + 0x1p-23, 4) - 1) * (estimate.Reach() + 1.0 / 32);
    return (estimate - analysis::Dct(slot)).Reach() + roundings;
  };
  const EstimateBounds &by_slot = kBounds.by_slot[estimator], &by_lane = kBounds.by_lane[estimator];
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    const Linear estimate = by_slot.scale[slot] * analysis::Output<Policy>(slot);
    EXPECT_GE(by_slot.error[slot], needed(estimate, slot)) << "slot " << slot;
  }
  for (size_t i = 0; i < 64; ++i) {
    const Linear estimate = by_lane.scale[LaneOf(i)] * analysis::kSeparableOutputs<Policy>[i];
    EXPECT_GE(by_lane.error[LaneOf(i)], needed(estimate, kSlotOf[i])) << "coefficient " << i;
    // A bound that only held by being huge would pass that check.
    EXPECT_LT(by_lane.error[LaneOf(i)], 0.01) << "coefficient " << i;
  }
}

TEST(Bounds, TheFirstCoverEveryRounding) {
  ExpectRoomForTheQuantiser<ShiftAddFrs>(0);
  ExpectRoomForTheQuantiser<MultiplyFrs>(1);
}

TEST(Identity, FailsForTheLeastChangeToAnyWeight) {
  analysis::Stage slots = analysis::kSlots;
  for (size_t slot = 0; slot < 64; ++slot) {
    ASSERT_TRUE(analysis::TermsSumToDct(slots, slot));
    for (double& weight : slots[slot].weight) {
      for (const double change : {1.0, 0x1p-45}) {
        weight += change;
        ASSERT_FALSE(analysis::TermsSumToDct(slots, slot)) << "slot " << slot;
        weight -= change;
      }
    }
  }
}

// Tries the blocks that push each output, and each output's error, furthest.
template <class Policy, const SetShape& kShape>
void ExpectWithinBounds(const EstimateBounds& bounds, double most_slack) {
  for (size_t slot = kShape.begin; slot < kShape.end; ++slot) {
    support::Blocks blocks = support::SeededBlocks(8, 20, 1);
    AddExtremeBlocks<Policy>(slot, 8, blocks);
    double worst = 0;
    for (const Block& block : blocks) {
      Narrow rows, y;
      for (size_t i = 0; i < 64; ++i) {
        rows.value[i] = hn::Set(D16(), static_cast<int16_t>(block[i]));
      }
      for (size_t row = 0; row < 64; row += 8) AiPass<1>(rows.value + row, rows.value + row);
      ColumnPassAndFold(rows.value, y.value);
      const auto x = ReconstructSet<Policy, kShape.members>(y, 0, slot - slot % kShape.members);
      const float estimate =
          hn::GetLane(ToFloat(x[slot % kShape.members])) * static_cast<float>(bounds.scale[slot]);
      worst = std::max(worst, std::abs(estimate - oracle::Dct(block)[kCoefficientOf[slot]].value));
    }
    EXPECT_LT(worst, bounds.error[slot]) << "slot " << slot;
    // A bound that only held by being huge would pass that check.
    EXPECT_LT(bounds.error[slot], 0.01) << "slot " << slot;
    EXPECT_GT(worst, bounds.error[slot] / most_slack) << "needlessly wide at slot " << slot;
  }
}

template <class Policy>
void ExpectAllWithinBounds(const EstimateBounds& bounds, double most_slack) {
  ExpectWithinBounds<Policy, kEdgePairs>(bounds, most_slack);
  ExpectWithinBounds<Policy, kInnerPairs>(bounds, most_slack);
  ExpectWithinBounds<Policy, kEdgeQuads>(bounds, most_slack);
  ExpectWithinBounds<Policy, kMixedQuads>(bounds, most_slack);
  ExpectWithinBounds<Policy, kOddQuads>(bounds, most_slack);
}

TEST(Bounds, HoldForShiftAdd) {
  ExpectAllWithinBounds<ShiftAddFrs>(analysis::kDerivedBounds.by_slot[0], 50);
}

// Its bound is nearly all float roundings, each counted at a full ulp, so it has more slack.
TEST(Bounds, HoldForMultiply) {
  ExpectAllWithinBounds<MultiplyFrs>(analysis::kDerivedBounds.by_slot[1], 100);
}

}  // namespace
}  // namespace exactdct::HWY_NAMESPACE
