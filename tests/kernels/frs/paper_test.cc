// The paper's claims: its error-free integers, its three designs, and their independence.
#include <gtest/gtest.h>

#include <algorithm>
#include <cfenv>
#include <numbers>

#include "tests/support/designs.h"

namespace support {
namespace {

const double kRoot2 = std::sqrt(2.0);
const double kZ1 = std::sqrt(2 + kRoot2) + std::sqrt(2 - kRoot2), kZ2 = 2 * kRoot2 / kZ1;

double Cos(int sixteenths) { return std::cos(sixteenths * std::numbers::pi / 16); }
double Scale(int coefficient) {
  const auto k = [](int n) { return n == 0 ? 1 : kRoot2 * Cos(n); };
  return 128 * k(coefficient / 8) * k(coefficient % 8);
}

// The header's formula.
double ValueOf(const Values& y, size_t index) {
  const int32_t* parts = &y[4 * index];
  return (parts[0] + parts[1] * kZ1 + parts[2] * kZ2 + parts[3] * kZ1 * kZ2) /
         Scale(static_cast<int>(index % 64));
}

TEST(ErrorFree, GivesTheDctAndDeterminesTheSamples) {
  for (int bits = 4; bits <= 12; ++bits) {
    Blocks blocks = SeededBlocks(bits, 6, bits);
    for (const Block& block : HardBlocks(bits)) blocks.push_back(block);
    const Values y = Plan(Options(bits)).Transform(blocks);
    const Expected expected(blocks);
    for (size_t n = 0; n < blocks.size(); ++n) {
      std::array<double, 64> samples = {};
      for (int i = 0; i < 64; ++i) {
        const double f = ValueOf(y, 64 * n + i);
        ASSERT_NEAR(f, expected.Real(64 * n + i), 1e-9);
        const auto basis = [](int k, int x) { return Cos(k == 0 ? 4 : (2 * x + 1) * k) / 2; };
        for (int j = 0; j < 64; ++j) samples[j] += f * basis(i / 8, j / 8) * basis(i % 8, j % 8);
      }
      for (int j = 0; j < 64; ++j) ASSERT_NEAR(samples[j], blocks[n][j], 1e-8);
    }
    for (exactdct_options options : Variants(Options(bits))) {
      EXPECT_EQ(Plan(options).Transform(blocks), y) << Describe(options);
      options.sample_type = EXACTDCT_SAMPLE_S16;
      EXPECT_EQ(Plan(options).Transform(blocks), y) << Describe(options);
    }
  }
}

// The 1-D AI transform as the paper defines it: the weight of sample x in 4 S(n), on the basis
// {1, z1, z2, z1 z2}. Found here by search, so that it owes nothing to the product's flow graph.
std::array<int, 4> Encoding(int n, int x) {
  const double weight = n == 0 ? 4 : 8 * Cos(n) * Cos((2 * x + 1) * n);
  for (int code = 0; code < 81; ++code) {
    const std::array<int, 4> e = {4 * (code % 3 - 1), code / 3 % 3 - 1, code / 9 % 3 - 1,
                                  code / 27 - 1};
    if (std::abs(e[0] + e[1] * kZ1 + e[2] * kZ2 + e[3] * kZ1 * kZ2 - weight) < 1e-9) return e;
  }
  throw std::logic_error("no encoding");
}

// What each design multiplies the 16 doubly encoded components by, from the paper's constants.
std::array<std::array<double, 4>, 4> Constants(int frs) {
  if (frs == EXACTDCT_FRS_DM) {
    const double z1 = 669. / 256, z2 = 2217. / 2048, z1z2 = 181. / 64;
    const double z1z1z2 = 473. / 64, z1z2z2 = 3135. / 1024;
    return {{{1, z1, z2, z1z2},
             {z1, 437. / 64, z1z2, z1z1z2},
             {z2, z1z2, 2399. / 2048, z1z2z2},
             {z1z2, z1z1z2, z1z2z2, 8}}};
  }
  const bool wide = frs == EXACTDCT_FRS_EF437;
  const double alpha = wide ? 167.2309 : 4.5961, a = (wide ? 167.23046875 : 4.595703125) / alpha;
  const double b = (wide ? 437 : 12) / alpha, c = (wide ? 181 : 5) / alpha;
  const double d = (wide ? 473 : 13) / alpha;
  return {{{a, b, c, d},
           {b, 4 * a + d, d, 2 * (b + c)},
           {c, d, 4 * a - d, 2 * (b - c)},
           {d, 2 * (b + c), 2 * (b - c), 8 * a}}};
}

// The weight of each sample in a design's F.
std::array<double, 64> Model(int frs, int coefficient) {
  const auto constants = Constants(frs);
  std::array<double, 64> weights = {};
  for (int i = 0; i < 64; ++i) {
    const auto column = Encoding(coefficient / 8, i / 8), row = Encoding(coefficient % 8, i % 8);
    for (int k = 0; k < 16; ++k) weights[i] += column[k / 4] * row[k % 4] * constants[k / 4][k % 4];
    weights[i] /= Scale(coefficient);
  }
  return weights;
}

TEST(Designs, ComputeThePapersFormulas) {
  Random random(1);
  for (const Design& design : kDesigns) {
    for (const int bits : {4, 8, 9, 10, 11, 12}) {
      Blocks blocks = SeededBlocks(bits, 10, 2);
      for (const Block& block : HardBlocks(bits)) blocks.push_back(block);
      const exactdct_options options = Options(bits, design.frs);
      const Divisors divisors = RandomDivisors(random);
      const Values fine = Plan(Filled<FractionBits>(15), options).Transform(blocks);
      const Values coarse = Plan(Filled<FractionBits>(2), options).Transform(blocks);
      const Values quantised = Plan(divisors, options).Transform(blocks);
      const Values truncated = Plan(Truncated{Filled<FractionBits>(2)}, options).Transform(blocks);
      // Only the last fraction bits of the shifts are lost.
      const double slack = bits <= 8 ? 5e-5 : 2e-3;
      for (int i = 0; i < 64; ++i) {
        const std::array<double, 64> weights = Model(design.frs, i);
        for (size_t n = 0; n < blocks.size(); ++n) {
          double f = 0;
          for (int j = 0; j < 64; ++j) f += weights[j] * blocks[n][j];
          ASSERT_NEAR(fine[64 * n + i] * 0x1p-15, f, slack) << design.name << ", " << bits;
          ASSERT_NEAR(coarse[64 * n + i] / 4.0, f, 0.125 + slack);
          ASSERT_NEAR(truncated[64 * n + i] / 4.0, f - std::copysign(0.125, f), 0.125 + slack);
          ASSERT_NEAR(quantised[64 * n + i], f / divisors[i], 0.5 + slack);
        }
      }
    }
  }
}

// A design's own F, to 2^-16, says which side it is on. Where it is exact, so are its ties.
TEST(Designs, ApplyTheDeadZoneToTheirOwnValues) {
  for (const Design& design : kDesigns) {
    for (const int bits : {8, 12}) {
      const Blocks blocks = SeededBlocks(bits, 20, 7);
      exactdct_options options = Options(bits, design.frs);
      const Values fine = Plan(Filled<FractionBits>(15), options).Transform(blocks);
      size_t zeroed = 0;
      for (const int divisor : {1, 16, 99}) {
        options.dead_zone = 0;
        const Values rounded = Plan(Filled<Divisors>(divisor), options).Transform(blocks);
        options.dead_zone = 1;
        for (const exactdct_options& variant : Variants(options)) {
          const Values values = Plan(Filled<Divisors>(divisor), variant).Transform(blocks);
          for (size_t i = 0; i < values.size(); ++i) {
            const int past = std::abs(fine[i]) - (5 * divisor << 12);
            const bool is_exact = design.frs == EXACTDCT_FRS_DM && (i & 033) == 0;
            if (past == 0 && !is_exact) continue;
            ASSERT_EQ(values[i], past < 0 && i % 64 != 0 ? 0 : rounded[i])
                << design.name << ", " << i;
            zeroed += values[i] != rounded[i] ? 1 : 0;
          }
        }
      }
      EXPECT_GT(zeroed, 0U);
    }
  }
}

TEST(Designs, ReachTheirStatedErrorAndNoMore) {
  for (const Design& design : kDesigns) {
    for (int bits = 4; bits <= 12; ++bits) {
      const double worst = std::ranges::max(WorstErrors(design.frs, bits));
      const double stated = std::ldexp(design.stated_error, bits - 8);
      EXPECT_LE(worst, stated) << design.name << ", " << bits;
      EXPECT_GE(worst, (bits < 8 ? 0.9 : 0.97) * stated) << design.name << ", " << bits;
    }
  }
}

TEST(Designs, GiveTheSameBitsOnEveryTargetInEveryRoundingMode) {
  Random random(3);
  for (const Design& design : kDesigns) {
    for (const int bits : {4, 8, 10, 12}) {
      const Blocks blocks = SeededBlocks(bits, 20, 4);
      const Divisors divisors = RandomDivisors(random);
      const FractionBits fine = Filled<FractionBits>(15);
      const Values quantised = Plan(divisors, Options(bits, design.frs)).Transform(blocks);
      const Values fixed = Plan(fine, Options(bits, design.frs)).Transform(blocks);
      for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TONEAREST}) {
        std::fesetround(mode);
        for (const exactdct_options& options : Variants(Options(bits, design.frs))) {
          EXPECT_EQ(Mismatch(Plan(divisors, options).Transform(blocks), quantised), "");
          EXPECT_EQ(Mismatch(Plan(fine, options).Transform(blocks), fixed), "");
        }
      }
    }
  }
}

// In any mixture, each coefficient is what its own FRS gives when used throughout. So changing one
// entry changes no other coefficient.
template <class Table>
void ExpectNoCoupling(int bits, const Table& table) {
  const Blocks blocks = SeededBlocks(bits, 8, 5);
  std::vector<Values> pure;
  for (int frs = 0; frs < 4; ++frs) {
    pure.push_back(Plan(table, Options(bits, frs)).Transform(blocks));
    ASSERT_EQ(std::ranges::count(pure, pure.back()), 1) << "the inputs cannot tell designs apart";
  }
  Random random(6);
  for (exactdct_options options : Variants(Options(bits))) {
    for (int step = 0; step < 128; ++step) {
      options.frs[step % 64] =
          static_cast<uint8_t>((options.frs[step % 64] + random.Between(1, 3)) % 4);
      Values expected(pure[0].size());
      for (size_t i = 0; i < expected.size(); ++i) expected[i] = pure[options.frs[i % 64]][i];
      ASSERT_EQ(Mismatch(Plan(table, options).Transform(blocks), expected), "")
          << Describe(options);
    }
  }
}

TEST(Designs, DoNotCoupleCoefficients) {
  for (const int bits : {8, 12}) {
    ExpectNoCoupling(bits, Filled<Divisors>(1));
    ExpectNoCoupling(bits, Filled<FractionBits>(3));
    ExpectNoCoupling(bits, Filled<FractionBits>(12));
  }
}

}  // namespace
}  // namespace support
