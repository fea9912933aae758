#include "runtime/encoder/quant_tables.h"

#include <algorithm>

#include <gtest/gtest.h>

#include "tests/support/jpeg.h"

namespace exactdct {
namespace {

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

TEST(Ladders, RunFromQuality1To100) {
  EXPECT_EQ(StandardTablesAt(0), StandardTables(1, true));
  EXPECT_EQ(StandardTablesAt(kFinestStep), StandardTables(100, true));
  EXPECT_EQ(CompactTablesAt(0, 2, 2), CompactTables(1, 2, 2));
  EXPECT_EQ(CompactTablesAt(kFinestStep, 2, 2), StandardTables(100, true));
}

}  // namespace
}  // namespace exactdct
