// BT.709 to JPEG's matrix on every target, against a trip through RGB in real numbers.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "kernels/colour/colour.h"
#include "tests/kernels/colour/formulas.h"
#include "tests/kernels/targets.h"
#include "tests/support/blocks.h"
#include "tests/support/range.h"

namespace exactdct {
namespace {

using namespace support;

template <class T>
using Row = std::array<std::vector<T>, 3>;

template <class T>
Row<T> Converted(Row<T> row, Target target, size_t h_expand, bool limited) {
  const size_t width = row[0].size();
  for (auto& channel : row) channel.resize(width + kRowPadding);
  std::vector<int16_t> terms(width + 2 * kRowPadding);
  const ColourKernel& kernel = ColourKernelFor(target, sizeof(T) == 1 ? 8 : 12);
  const auto bytes = [&](size_t i) { return reinterpret_cast<uint8_t*>(row[i].data()); };
  kernel.convert_bt709({width, h_expand, limited, terms.data()}, {bytes(0), bytes(1), bytes(2)},
                       {bytes(0), bytes(1), bytes(2)});
  for (size_t i = 0; i < 3; ++i) row[i].resize(i == 0 ? width : (width + h_expand - 1) / h_expand);
  return row;
}

// The bounds are those that matrix-inl.h derives. Limited range may be given any 16 bits.
template <class T>
void ExpectWithinBounds(double luma_bound, double chroma_bound) {
  const int bits = sizeof(T) == 1 ? 8 : 12, top = (1 << bits) - 1;
  Random random(1);
  for (size_t round = 0; round < 2000; ++round) {
    const size_t width = 1 + round / 4, h_expand = 1 + round % 2;
    const bool limited = round / 2 % 2 != 0;
    Row<T> row;
    for (size_t i = 0; i < 3 * width; ++i) {
      row[i % 3].push_back(random.OneIn(20) ? (limited ? 65535 : top) * random.Between(0, 1)
                                            : random.Between(0, top));
    }
    const Row<T> got = Converted(row, Target::kScalar, h_expand, limited);
    for (size_t x = 0; x < width; ++x) {
      const Colour given = {1.0 * row[0][x], 1.0 * row[1][x / h_expand],
                            1.0 * row[2][x / h_expand]};
      const Colour real =
          Coding{kBt601, bits, false}.FromRgb(Coding{kBt709, bits, limited}.ToRgb(given));
      for (size_t i = 0; i < 3; ++i) {
        ASSERT_NEAR(got[i][i == 0 ? x : x / h_expand], std::clamp<double>(real[i], 0, top),
                    i == 0 ? luma_bound : chroma_bound)
            << "round " << round << ", pixel " << x << ", channel " << i;
      }
    }
    for (const Target target : KernelTargets()) {
      ASSERT_TRUE(Converted(row, target, h_expand, limited) == got) << NameOf(target) << round;
    }
  }
}

TEST(Matrix, IsWithinItsBounds) {
  ExpectWithinBounds<uint8_t>(0.5 + 3.0 / 256, 0.5 + 2.0 / 256);
  ExpectWithinBounds<uint16_t>(0.5 + 3.0 / 16, 0.5 + 2.0 / 16);
}

TEST(Matrix, OnlyExpandsGreys) {
  Row<uint8_t> row = {{{}, std::vector<uint8_t>(256, 128), std::vector<uint8_t>(256, 128)}};
  for (int luma = 0; luma < 256; ++luma) row[0].push_back(luma);
  EXPECT_TRUE(Converted(row, Target::kScalar, 1, false) == row);
  Row<uint8_t> expanded = row;
  for (uint8_t& luma : expanded[0]) luma = FullRange(luma, 8, false);
  EXPECT_TRUE(Converted(row, Target::kScalar, 1, true) == expanded);
}

// Each colour is rounded to video's samples, converted, and decoded as JFIF says.
template <class T>
void ExpectColoursWithinThreeLevels(bool limited) {
  const int bits = sizeof(T) == 1 ? 8 : 12, top = (1 << bits) - 1;
  Random random(2);
  std::vector<Colour> colours(200000);
  Row<T> row;
  for (Colour& colour : colours) {
    for (double& v : colour) v = std::clamp(random.Between(-top / 8, top + top / 8), 0, top);
    const Colour video = Coding{kBt709, bits, limited}.FromRgb(colour);
    for (size_t i = 0; i < 3; ++i) row[i].push_back(std::min<long>(std::lround(video[i]), top));
  }
  row = Converted(row, KernelTargets().back(), 1, limited);
  for (size_t x = 0; x < colours.size(); ++x) {
    const Colour rgb =
        Coding{kBt601, bits, false}.ToRgb({1.0 * row[0][x], 1.0 * row[1][x], 1.0 * row[2][x]});
    for (size_t i = 0; i < 3; ++i) ASSERT_NEAR(std::round(rgb[i]), colours[x][i], 3) << x;
  }
}

TEST(Matrix, GivesColoursBackWithinThreeLevels) {
  for (const bool limited : {false, true}) {
    ExpectColoursWithinThreeLevels<uint8_t>(limited);
    ExpectColoursWithinThreeLevels<uint16_t>(limited);
  }
}

}  // namespace
}  // namespace exactdct
