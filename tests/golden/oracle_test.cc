#include <gtest/gtest.h>

#include "tests/golden/cases.h"
#include "tests/golden/files.h"
#include "tests/support/expected.h"
#include "tests/support/jpeg.h"

namespace support {
namespace {

// The other lines are held to the paper's formulas by kernels/frs/paper_test.cc.
TEST(Golden, TheExactHashesAreTheOracles) {
  for (const int bits : kGoldenDepths) {
    const Expected expected(GoldenBlocks(bits));
    const std::string lines =
        GoldenLines("exact", bits, [&](const auto& table) { return expected.For(table); }) +
        DeadZoneLine("exact", bits, [](const Blocks& blocks, const Divisors& divisors) {
          return Expected(blocks).For(divisors, true);
        });
    EXPECT_NE(GoldenFile().find(lines), std::string::npos) << lines;
  }
  const std::string line =
      HashLine("exact-plane", 8, Expected(GoldenPlane()).For(QualityDivisors(90)));
  EXPECT_NE(GoldenFile().find(line), std::string::npos) << line;
}

Bytes LibjpegsFile(const exactdct_encode_settings& settings) {
  constexpr J_COLOR_SPACE kSpaces[] = {JCS_GRAYSCALE, JCS_RGB,      JCS_EXT_BGR,  JCS_EXT_RGBX,
                                       JCS_EXT_BGRX,  JCS_EXT_XRGB, JCS_EXT_XBGR, JCS_YCbCr};
  constexpr int kComponents[] = {1, 3, 3, 4, 4, 4, 4, 3};
  Compressor cinfo;
  cinfo.SetDefaults(settings.width, settings.height, kSpaces[settings.format]);
  cinfo.input_components = kComponents[settings.format];
  const int sampling =
      settings.format == EXACTDCT_PIXELS_YUV ? EXACTDCT_SAMPLING_444 : settings.sampling;
  if (sampling == EXACTDCT_SAMPLING_GREY) jpeg_set_colorspace(&cinfo, JCS_GRAYSCALE);
  if (sampling == EXACTDCT_SAMPLING_440 || sampling == EXACTDCT_SAMPLING_444) {
    cinfo.comp_info[0].h_samp_factor = 1;
  }
  if (sampling == EXACTDCT_SAMPLING_422 || sampling == EXACTDCT_SAMPLING_444) {
    cinfo.comp_info[0].v_samp_factor = 1;
  }
  if (sampling == EXACTDCT_SAMPLING_411) {
    cinfo.comp_info[0].h_samp_factor = 4;
    cinfo.comp_info[0].v_samp_factor = 1;
  }
  if (settings.colour_space == EXACTDCT_COLOUR_RGB) jpeg_set_colorspace(&cinfo, JCS_RGB);
  jpeg_set_quality(&cinfo, settings.quality, TRUE);
  if (settings.compact != 0) {
    Check(exactdct_encode_compact_tables(settings.quality, sampling,
                                         cinfo.quant_tbl_ptrs[0]->quantval,
                                         cinfo.quant_tbl_ptrs[1]->quantval));
  }
  if (settings.progressive != 0) jpeg_simple_progression(&cinfo);
  cinfo.optimize_coding = settings.optimise;
  cinfo.restart_interval = settings.restart_mcus;
  cinfo.restart_in_rows = settings.restart_rows;
  jpeg_start_compress(&cinfo, TRUE);
  (settings.dead_zone != 0 ? AttachOracleWithDeadZone : AttachOracle)(&cinfo);
  const Patchwork picture(settings);
  cinfo.WritePixels(picture.bytes.data(), picture.stride);
  return cinfo.file;
}

// Wherever libjpeg takes the same pixels and settings. tests/encoder/files/ holds the others to it,
// with their own tables.
TEST(Golden, TheFilesAreLibjpegsWithTheOraclesDct) {
  int compared = 0;
  for (const FileCase& entry : FileCases()) {
    const exactdct_encode_settings& settings = entry.settings;
    if (settings.precision != 8 || settings.format > EXACTDCT_PIXELS_YUV) continue;
    if (settings.max_size != 0 || settings.web != 0) continue;
    const std::string line = FileLine(entry, LibjpegsFile(settings));
    EXPECT_NE(GoldenFile("files.txt").find(line), std::string::npos) << line;
    ++compared;
  }
  EXPECT_GT(compared, 50);
}

}  // namespace
}  // namespace support
