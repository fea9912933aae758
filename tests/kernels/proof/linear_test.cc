// Each rule of the symbolic lane against the real operation at its worst. In a whole flow graph the
// errors never all peak together, so no block would show a rule that is a little too hopeful.
#include "kernels/proof/linear.h"

#include <gtest/gtest.h>

#include <cfenv>
#include <cmath>

#include "kernels/simd/simd-inl.h"
#include "tests/support/blocks.h"

namespace exactdct::HWY_NAMESPACE {
namespace {

// A value that reaches just this far.
Linear Reaching(double most, double slack = 0) {
  Linear x;
  x.weight[0] = most / 128;
  x.slack = slack;
  return x;
}

TEST(Linear, ReachesAsFarAsTheLowestSamplesTakeIt) {
  Linear x;
  x.weight[0] = 2;
  x.weight[63] = 3;
  x.slack = 0.5;
  EXPECT_EQ(x.Reach(), -(2 * -128 + 3 * -128 - 0.5));
  x.weight[63] = -3;
  EXPECT_GE(x.Reach(), -(2 * -128 - 3 * 127 - 0.5));
}

TEST(Linear, ErrorsNeverCancel) {
  const Linear x = Reaching(1, 3), y = Reaching(1, 5);
  EXPECT_EQ((x + y).slack, 8);
  EXPECT_EQ((x - y).slack, 8);
  EXPECT_EQ((-2.0 * x).slack, 6);
  EXPECT_EQ(exactdct::ShiftLeft<2>(x).slack, 12);
  EXPECT_GE(exactdct::ShiftRight<1>(x).slack, 1.5 + 0.5);
  EXPECT_GE(exactdct::ScaleAdd(-2, x, y).slack, 11);
}

TEST(Linear, RemembersThePeakOfWhatCancelled) {
  const Linear large = 1000.0 * Reaching(1);
  EXPECT_EQ((Reaching(1) + (large - large)).peak, 1000);
  EXPECT_EQ(((large - large) + Reaching(1)).peak, 1000);
}

TEST(Linear, CoversWhatAShiftDrops) {
  const double dropped = -0x1p-20 - hn::GetLane(hn::ShiftRight<20>(hn::Set(D32(), -1)));
  EXPECT_GE(exactdct::ShiftRight<20>(Reaching(1)).slack, dropped);
}

// Unfused, as on the targets that have no fused operation.
TEST(Linear, CoversBothRoundingsOfScaleAdd) {
  support::Random random(1);
  const auto just_over_one = [&] {
    return 1 + static_cast<float>(random.Between(0, 1 << 16)) * 0x1p-23F;
  };
  double worst = 0;
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    std::fesetround(mode);
    for (int i = 0; i < 1000; ++i) {
      const float k = just_over_one(), x = just_over_one(), y = just_over_one() / 128;
      const volatile float product = k * x, sum = product + y;
      const double error = std::abs(sum - (double{k} * x + y));
      worst = std::max(worst, error / exactdct::ScaleAdd(k, Reaching(x), Reaching(y)).slack);
    }
  }
  EXPECT_LT(worst, 1);
  EXPECT_GT(worst, 0.9) << "these inputs would not show a rule that is too hopeful";
}

}  // namespace
}  // namespace exactdct::HWY_NAMESPACE
