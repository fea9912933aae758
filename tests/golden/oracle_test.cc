#include <gtest/gtest.h>

#include "tests/golden/cases.h"
#include "tests/support/expected.h"

namespace support {
namespace {

// The other lines are held to the paper's formulas by kernels/frs/paper_test.cc.
TEST(Golden, TheExactHashesAreTheOracles) {
  for (const int bits : kGoldenDepths) {
    const Expected expected(GoldenBlocks(bits));
    const std::string lines =
        GoldenLines("exact", bits, [&](const auto& table) { return expected.For(table); });
    EXPECT_NE(GoldenFile().find(lines), std::string::npos) << lines;
  }
  const std::string line =
      HashLine("exact-plane", 8, Expected(GoldenPlane()).For(QualityDivisors(90)));
  EXPECT_NE(GoldenFile().find(line), std::string::npos) << line;
}

}  // namespace
}  // namespace support
