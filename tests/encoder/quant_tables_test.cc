#include "runtime/encoder/settings/quant_tables.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/jpeg.h"
#include "tests/support/picture.h"

namespace exactdct {
namespace {

using Ladder = std::function<QuantTables(int)>;

QuantTables CompactTables(int quality, int h, int v) {
  return TableLadder{TableFamily::kCompact, h, v}.AtQuality(quality);
}
QuantTables WebTables(int quality, int h, int v) {
  return TableLadder{TableFamily::kWeb, h, v}.AtQuality(quality);
}
QuantTables StandardTablesAt(int step, int precision = 8) {
  return TableLadder{.precision = precision}.AtStep(step);
}
QuantTables CompactTablesAt(int step, int h, int v) {
  return TableLadder{TableFamily::kCompact, h, v}.AtStep(step);
}
QuantTables WebTablesAt(int step, int h, int v) {
  return TableLadder{TableFamily::kWeb, h, v}.AtStep(step);
}

template <class Check>
void ForEverySampling(Check check) {
  for (int h = 1; h <= 4; ++h) {
    for (int v = 1; v <= 4; ++v) {
      SCOPED_TRACE(testing::Message() << "sampling " << h << "x" << v);
      check(h, v);
    }
  }
}

bool NoEntryRises(const QuantTables& from, const QuantTables& to) {
  return std::ranges::equal(from.luma, to.luma, std::greater_equal()) &&
         std::ranges::equal(from.chroma, to.chroma, std::greater_equal());
}

// The sizes that libjpeg gives at 4:2:0. Each of red, green and blue is a part of a photograph.
std::vector<double> Sizes(const Ladder& ladder, int first, int last) {
  constexpr size_t kSide = 96;
  const support::Picture photograph = support::Photograph(support::kSmallPhotographs[0]);
  support::Bytes pixels;
  for (size_t i = 0; i < kSide * kSide * 3; ++i) {
    const size_t x = 200 + i / 3 % kSide + i % 3 * 4, y = 200 + i / 3 / kSide;
    pixels.push_back(static_cast<uint8_t>(photograph.samples[y * photograph.width + x] + 128));
  }
  std::vector<double> sizes;
  for (int rung = first; rung <= last; ++rung) {
    support::Compressor cinfo;
    cinfo.SetDefaults(kSide, kSide, JCS_RGB);
    const QuantTables tables = ladder(rung);
    std::ranges::copy(tables.luma, cinfo.quant_tbl_ptrs[0]->quantval);
    std::ranges::copy(tables.chroma, cinfo.quant_tbl_ptrs[1]->quantval);
    jpeg_start_compress(&cinfo, TRUE);
    cinfo.WritePixels(pixels.data(), kSide * 3);
    sizes.push_back(static_cast<double>(cinfo.file.size()));
  }
  return sizes;
}

TEST(StandardTables, AreLibjpegs) {
  support::Compressor cinfo;
  cinfo.SetDefaults(8, 8, JCS_RGB);
  for (const bool baseline : {false, true}) {
    for (int quality = -1; quality <= 102; ++quality) {
      jpeg_set_quality(&cinfo, quality, baseline);
      QuantTables expected;
      std::copy_n(cinfo.quant_tbl_ptrs[0]->quantval, 64, expected.luma.begin());
      std::copy_n(cinfo.quant_tbl_ptrs[1]->quantval, 64, expected.chroma.begin());
      EXPECT_EQ(StandardTables(quality, baseline), expected) << quality;
    }
  }
}

TEST(CompactTables, FollowTheDocumentedFormula) {
  ForEverySampling([](int h, int v) {
    const int n = std::min(h * v, 4);
    for (int quality = 1; quality <= 100; ++quality) {
      const double scale = std::pow(jpeg_quality_scaling(quality) / 100.0, 7.0 / 8);
      const QuantTables tables = CompactTables(quality, h, v);
      for (size_t i = 0; i < 64; ++i) {
        const double x = static_cast<double>(i % 8), y = std::floor(static_cast<double>(i) / 8);
        const double luma = (11 + 4 * std::hypot(x, y) + 0.6 * x * y) * (20 + n) / 24;
        const double chroma = (i == 0 ? 13 : 21 + 5 * std::hypot(x / h, y / v)) * (16 - n) / 12;
        ASSERT_NEAR(tables.luma[i], std::clamp(scale * luma, 1.0, 255.0), 0.501) << quality;
        ASSERT_NEAR(tables.chroma[i], std::clamp(scale * chroma, 1.0, 255.0), 0.501) << quality;
      }
    }
  });
}

TEST(WebTables, FollowTheDocumentedFormula) {
  ForEverySampling([](int h, int v) {
    for (int quality = 1; quality <= 100; ++quality) {
      const double scale = std::pow(jpeg_quality_scaling(quality) / 100.0, 13.0 / 16);
      const QuantTables tables = WebTables(quality, h, v);
      for (size_t i = 0; i < 64; ++i) {
        const double x = static_cast<double>(i % 8), y = std::floor(static_cast<double>(i) / 8);
        const double luma = 11 + 3.6 * std::hypot(x, y) + 0.4 * x * y;
        const double chroma =
            (i == 0 ? 11 : 20 + 3 * std::hypot(x / h, y / v)) * 2 / std::sqrt(std::min(h * v, 4));
        ASSERT_NEAR(tables.luma[i], std::clamp(scale * luma, 1.0, 255.0), 0.501) << quality;
        ASSERT_NEAR(tables.chroma[i], std::clamp(scale * chroma, 1.0, 255.0), 0.501) << quality;
      }
    }
  });
}

TEST(WebTables, ReachFullChromaAtOnePlaceByQualityAndByStep) {
  const auto sum = [](const QuantTables& tables) {
    return std::reduce(tables.luma.begin(), tables.luma.end(), 0);
  };
  const int at_step = sum(WebTablesAt(kWebFullChromaStep, 2, 2));
  EXPECT_LT(at_step, sum(WebTables(kWebFullChromaQuality - 1, 2, 2)));
  EXPECT_GT(at_step, sum(WebTables(kWebFullChromaQuality + 1, 2, 2)));
}

TEST(OurTables, GetFinerWithEveryQuality) {
  ForEverySampling([](int h, int v) {
    for (const auto tables : {CompactTables, WebTables}) {
      for (int quality = 1; quality < 100; ++quality) {
        const QuantTables from = tables(quality, h, v), to = tables(quality + 1, h, v);
        ASSERT_TRUE(NoEntryRises(from, to) && from.luma != to.luma) << quality;
      }
    }
  });
}

TEST(CompactTables, GiveMoreBytesWithEveryQuality) {
  const auto sizes = Sizes([](int quality) { return CompactTables(quality, 2, 2); }, 1, 100);
  EXPECT_EQ(std::ranges::adjacent_find(sizes, std::greater_equal()), sizes.end());
}

TEST(OurTables, ClampTheirArguments) {
  for (const auto tables : {CompactTables, WebTables}) {
    EXPECT_EQ(tables(-5, 0, 9), tables(1, 1, 4));
    EXPECT_EQ(tables(75, 9, -1), tables(75, 4, 1));
    EXPECT_EQ(tables(101, 2, 2), tables(100, 2, 2));
  }
}

QuantTables Standard(int step) { return StandardTablesAt(step); }

void ExpectDescentFromQuality1To100(const Ladder& ladder) {
  EXPECT_EQ(ladder(-1), StandardTables(1, true));
  QuantTables previous = ladder(0);
  EXPECT_EQ(previous, StandardTables(1, true));
  for (int step = 1; step <= kFinestStep; ++step) {
    const QuantTables tables = ladder(step);
    ASSERT_TRUE(NoEntryRises(previous, tables)) << step;
    previous = tables;
  }
  EXPECT_EQ(previous, StandardTables(100, true));
  EXPECT_EQ(ladder(kFinestStep + 1), previous);
}

TEST(Ladders, DescendFromQuality1To100) {
  ExpectDescentFromQuality1To100(Standard);
  ForEverySampling([](int h, int v) {
    ExpectDescentFromQuality1To100([=](int step) { return CompactTablesAt(step, h, v); });
    ExpectDescentFromQuality1To100([=](int step) { return WebTablesAt(step, h, v); });
  });
}

TEST(Ladders, StartSixteenTimesAsCoarseAtTwelveBits) {
  QuantTables previous = StandardTablesAt(0, 12);
  EXPECT_EQ(std::ranges::min(previous.luma), 16 * 255);
  for (int step = 1; step <= kFinestStep; ++step) {
    const QuantTables tables = StandardTablesAt(step, 12);
    ASSERT_TRUE(NoEntryRises(previous, tables)) << step;
    previous = tables;
  }
  EXPECT_EQ(previous, StandardTables(100, true));
}

TEST(Ladders, NeighboursAreCloseInSize) {
  const Ladder compact = [](int step) { return CompactTablesAt(step, 2, 2); };
  const Ladder web = [](int step) { return WebTablesAt(step, 2, 2); };
  for (const Ladder& ladder : {Ladder(Standard), compact, web}) {
    const std::vector<double> sizes = Sizes(ladder, 0, kFinestStep);
    for (size_t step = 1; step < sizes.size(); ++step) {
      ASSERT_NEAR(sizes[step] / sizes[step - 1], 1, 0.025) << step;
    }
  }
}

}  // namespace
}  // namespace exactdct
