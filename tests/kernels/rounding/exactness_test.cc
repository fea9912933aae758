// Both kernels, on every target and with every estimator, against the oracle.
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>

#include "runtime/library/plan.h"
#include "tests/support/expected.h"
#include "tests/support/picture.h"

namespace support {
namespace {

// Blocks in one call. They leave different groups of a vector spare. Whole pictures take just one.
std::vector<size_t> CallSizes(const exactdct_plan& plan, size_t blocks) {
  const bool has_one_kernel = plan.kernel->target == exactdct::Target::kScalar ||
                              plan.tables.share == exactdct::RowParallelShare::kNone;
  if (has_one_kernel) return {blocks};
  if (blocks > 2000) return {2};
  return {1, 2, 3, 6, blocks};
}

// Without the dead zone, and with it.
template <class Table>
void ExpectExact(const Blocks& blocks, const Expected& expected, const Table& table,
                 exactdct_options base = Options()) {
  for (const bool dead_zone : {false, true}) {
    base.dead_zone = dead_zone;
    const Values values = expected.For(table, dead_zone);
    for (const exactdct_options& options : Variants(base)) {
      const Plan plan(table, options);
      ASSERT_EQ(Mismatch(plan.TransformAsPlane(blocks), values), "")
          << "as a plane, " << Describe(options);
      for (const size_t count : CallSizes(*plan.get(), blocks.size())) {
        ASSERT_EQ(Mismatch(plan.Transform(blocks, count), values), "")
            << count << " a call, " << Describe(options);
      }
    }
  }
}

TEST(Oracle, AgreesWithThePublishedHardCases) {
  for (const HardCase& entry : HardCases()) {
    EXPECT_EQ(oracle::Dct(entry.block)[entry.coefficient].Round(entry.divisor), entry.expected);
  }
  for (const HardCase& entry : DeadZoneCases()) {
    EXPECT_EQ(oracle::Quantise(oracle::Dct(entry.block), entry.coefficient, entry.divisor, true),
              entry.expected);
  }
}

// Each case comes in every group of a vector, alone and beside others.
TEST(Exactness, HardCases) {
  for (const HardCase& entry : HardCases()) {
    const Blocks blocks = {entry.block, {}, {}, entry.block, entry.block, entry.block, entry.block};
    ExpectExact(blocks, Expected(blocks), Filled<Divisors>(entry.divisor), Options(entry.bits));
  }
}

// A near tie at divisor Q is an integer at divisor Q/2, and so on: side by side, the hard cases put
// ties, near ties and easy lanes in one vector.
TEST(Exactness, HardCasesInEveryLane) {
  for (const int bits : {8, 10, 12}) {
    const Blocks blocks = HardBlocks(bits);
    const Expected expected(blocks);
    for (const int divisor : {1, 2, 3, 7, 16}) {
      ExpectExact(blocks, expected, Filled<Divisors>(divisor), Options(bits));
    }
    for (int fraction_bits = 0; fraction_bits <= 15; ++fraction_bits) {
      ExpectExact(blocks, expected, Filled<FractionBits>(fraction_bits), Options(bits));
      ExpectExact(blocks, expected, Truncated{Filled<FractionBits>(fraction_bits)}, Options(bits));
    }
  }
}

// What a codec's own quantiser makes of fixed-point output.
int32_t Quantise(int32_t value, int divisor, int fraction_bits) {
  const int64_t step = int64_t{divisor} << fraction_bits;
  const auto magnitude = static_cast<int32_t>((std::abs(value) + step / 2) / step);
  return value < 0 ? -magnitude : magnitude;
}

TEST(Exactness, AnIntegerQuantiserIsExactOnTruncatedOutput) {
  size_t rounded_twice = 0;
  for (const HardCase& entry : HardCases()) {
    for (const int fraction_bits : {1, 3, 15}) {
      const auto table = Filled<FractionBits>(fraction_bits);
      const auto quantised = [&](const Plan& plan) {
        return Quantise(plan.Transform({entry.block})[entry.coefficient], entry.divisor,
                        fraction_bits);
      };
      for (const exactdct_options& options : Variants(Options(entry.bits))) {
        ASSERT_EQ(quantised(Plan(Truncated{table}, options)), entry.expected) << Describe(options);
      }
      rounded_twice += quantised(Plan(table, Options(entry.bits))) != entry.expected ? 1 : 0;
    }
  }
  EXPECT_GT(rounded_twice, 100U) << "these cases would not show output that was rounded";
}

TEST(Exactness, EveryDepthAndStorage) {
  Random random(1);
  for (int bits = 4; bits <= 12; ++bits) {
    const Blocks blocks = SeededBlocks(bits, 40, bits);
    const Expected expected(blocks);
    for (int type = bits > 8 ? 1 : 0; type <= EXACTDCT_SAMPLE_S16; ++type) {
      exactdct_options options = Options(bits);
      options.sample_type = type;
      for (const int divisor : {1, 2, 5, 65535}) {
        ExpectExact(blocks, expected, Filled<Divisors>(divisor), options);
      }
      const Divisors divisors = RandomDivisors(random);
      ExpectExact(blocks, expected, divisors, options);
      ExpectExact(blocks, expected, Zigzag{divisors}, options);
      ExpectExact(blocks, expected, Zigzag{Filled<Divisors>(1)}, options);
      for (const int most : {0, 3, 15}) {
        FractionBits fraction_bits;
        for (uint8_t& entry : fraction_bits) entry = static_cast<uint8_t>(random.Between(0, most));
        ExpectExact(blocks, expected, fraction_bits, options);
        ExpectExact(blocks, expected, Truncated{fraction_bits}, options);
      }
    }
  }
}

TEST(Exactness, ManySeededBlocks) {
  const Blocks blocks = SeededBlocks(8, 1500, 2);
  const Expected expected(blocks);
  for (const int divisor : {1, 2, 3}) ExpectExact(blocks, expected, Filled<Divisors>(divisor));
  ExpectExact(blocks, expected, Filled<FractionBits>(3));
  ExpectExact(blocks, expected, Truncated{Filled<FractionBits>(3)});
}

TEST(Exactness, EveryDivisor) {
  for (const int bits : {8, 12}) {
    const Blocks blocks = SeededBlocks(bits, 2, 3);
    const Expected expected(blocks);
    for (int first = 0; first < 65535; first += 64) {
      Divisors divisors;
      for (int i = 0; i < 64; ++i) {
        divisors[i] = static_cast<uint16_t>(std::max(first + (i + first / 64) % 64, 1));
      }
      ExpectExact(blocks, expected, divisors, Options(bits));
    }
  }
}

// DC is rational, and in batches has no rounding test to fall back on. Its hardest inputs are a tie
// and the sums on either side.
TEST(Exactness, DcAroundTheLastTieOfLargeAndSmallDivisors) {
  Random random(4);
  for (int round = 0; round < 300; ++round) {
    const int divisor = random.Between(1, (1 << random.Between(1, 15)) - 1);
    const int tie = 4 * divisor + (131000 - 4 * divisor) / (8 * divisor) * 8 * divisor;
    if (tie > 131000) continue;
    Blocks blocks;
    for (const int sum : {tie - 1, tie, tie + 1, 1 - tie, -tie, -tie - 1}) {
      blocks.push_back(Filled<Block>(sum / 64));
      for (int i = 0; i < std::abs(sum % 64); ++i) blocks.back()[i] += sum < 0 ? -1 : 1;
    }
    ExpectExact(blocks, Expected(blocks), Filled<Divisors>(divisor), Options(12));
  }
}

// Each case in turn moves through the lanes, among blocks that are far from any boundary.
TEST(DeadZone, HardCasesInEveryLaneAndRoundingMode) {
  size_t lane = 0;
  for (const HardCase& entry : DeadZoneCases()) {
    Blocks blocks(++lane % 32);
    blocks.push_back(entry.block);
    const Expected expected(blocks);
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
      ASSERT_EQ(std::fesetround(mode), 0);
      ExpectExact(blocks, expected, Filled<Divisors>(entry.divisor), Options(entry.bits));
    }
  }
}

// A block whose rational coefficient is n / 8.
Block WithEighths(int coefficient, int n) {
  const auto sign = [](int frequency, int x) {
    return frequency == 4 && (x + 1) % 4 >= 2 ? -1 : 1;
  };
  Block block;
  for (int i = 0; i < 64; ++i) {
    const int share = n / 64 + (i >= std::abs(n % 64) ? 0 : n < 0 ? -1 : 1);
    block[i] = share * sign(coefficient / 8, i / 8) * sign(coefficient % 8, i % 8);
  }
  return block;
}

// In batches they have no rounding test to fall back on. n / 8 is at 1/2, 5/8, 1 and 3/2 of the
// divisor, where a rule ends or the scale changes, and on either side. DC has no dead zone.
TEST(DeadZone, RationalsAroundEachBoundary) {
  constexpr int kLargest = 64 * 2047 - 1;
  Random random(7);
  for (int round = 0; round < 100; ++round) {
    const int divisor = round == 0 ? kLargest / 5 : random.Between(1, 1 << random.Between(1, 15));
    const int coefficient = std::array{004, 040, 044, 000}[round % 4];
    Blocks blocks;
    for (const int at : {4 * divisor, 5 * divisor, 8 * divisor, 12 * divisor}) {
      for (const int n : {at - 1, at, at + 1, 1 - at, -at, -at - 1}) {
        blocks.push_back(WithEighths(coefficient, std::clamp(n, -kLargest, kLargest)));
      }
    }
    const Expected expected(blocks);
    ASSERT_EQ(8 * expected.Real(coefficient), std::min(4 * divisor - 1, kLargest));
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
      ASSERT_EQ(std::fesetround(mode), 0);
      ExpectExact(blocks, expected, Filled<Divisors>(divisor), Options(12));
    }
  }
}

TEST(Exactness, EveryRoundingMode) {
  for (const int bits : {8, 12}) {
    Blocks blocks = SeededBlocks(bits, 100, 5);
    for (const Block& block : HardBlocks(bits)) blocks.push_back(block);
    const Expected expected(blocks);
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
      ASSERT_EQ(std::fesetround(mode), 0);
      for (const int divisor : {1, 2, 3, 7, 16}) {
        ExpectExact(blocks, expected, Filled<Divisors>(divisor), Options(bits));
      }
      ExpectExact(blocks, expected, Filled<FractionBits>(15), Options(bits));
      for (const int fraction_bits : {0, 3, 15}) {
        ExpectExact(blocks, expected, Truncated{Filled<FractionBits>(fraction_bits)},
                    Options(bits));
      }
      EXPECT_EQ(std::fegetround(), mode);
    }
  }
}

TEST(Photographs, AtEveryQuality) {
  for (const char* name : kSmallPhotographs) {
    const Blocks blocks = Photograph(name).ToBlocks();
    const Expected expected(blocks);
    for (int quality = 1; quality <= 100; ++quality) {
      ExpectExact(blocks, expected, QualityDivisors(quality));
    }
  }
}

TEST(Photographs, AtFullSize) {
  const Blocks blocks = Photograph(kFlower).ToBlocks();
  const Expected expected(blocks);
  for (const int quality : {75, 100}) ExpectExact(blocks, expected, QualityDivisors(quality));
}

TEST(Photographs, AtTwelveBits) {
  const Blocks blocks = Photograph("jxl/flower/flower_small.g.depth12.pgm").ToBlocks();
  const Expected expected(blocks);
  for (const int quality : {10, 75, 100}) {
    ExpectExact(blocks, expected, QualityDivisors(quality), Options(12));
  }
}

}  // namespace
}  // namespace support
