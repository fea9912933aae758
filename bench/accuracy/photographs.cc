// Real photographs through libjpeg with each transform: misrounding, file size and PSNR.
#include <cmath>
#include <cstdio>

#include "bench/accuracy/report.h"
#include "exactdct_jpeg.h"
#include "tests/support/expected.h"
#include "tests/support/jpeg.h"
#include "tests/support/picture.h"

namespace bench {
namespace {

using support::Bytes;
using support::Picture;

constexpr int kStock = -1;
struct Mode {
  const char* name;
  int frs;
  J_DCT_METHOD method = JDCT_ISLOW;
};
constexpr Mode kModes[] = {{"exact", EXACTDCT_FRS_EXACT},
                           {"dm", EXACTDCT_FRS_DM},
                           {"ef437", EXACTDCT_FRS_EF437},
                           {"ef12", EXACTDCT_FRS_EF12},
                           {"libjpeg-turbo islow", kStock, JDCT_ISLOW},
                           {"libjpeg-turbo ifast", kStock, JDCT_IFAST},
                           {"libjpeg-turbo float", kStock, JDCT_FLOAT}};

Bytes Encode(const Picture& picture, const support::Divisors& divisors, const Mode& mode) {
  support::Compressor cinfo;
  cinfo.SetDefaults(picture.width, picture.height, JCS_GRAYSCALE);
  std::ranges::copy(divisors, cinfo.quant_tbl_ptrs[0]->quantval);
  cinfo.dct_method = mode.method;
  jpeg_start_compress(&cinfo, TRUE);
  if (mode.frs != kStock) {
    const exactdct_options options = support::Options(8, mode.frs);
    support::Check(exactdct_jpeg_attach_with_options(&cinfo, &options));
  }
  const Bytes pixels =
      support::Stored(support::Options(), picture.samples.data(), picture.samples.size());
  cinfo.WritePixels(pixels.data(), picture.width);
  return std::move(cinfo.file);
}

struct Decompressor : jpeg_decompress_struct {
  explicit Decompressor(const Bytes& file) : jpeg_decompress_struct(), errors() {
    err = jpeg_std_error(&errors);
    jpeg_create_decompress(this);
    jpeg_mem_src(this, file.data(), file.size());
    jpeg_read_header(this, TRUE);
  }
  ~Decompressor() { jpeg_destroy_decompress(this); }

  jpeg_error_mgr errors;
};

struct Totals {
  double blocks = 0, wrong_blocks = 0, wrong = 0, bytes = 0, pixels = 0, squared_error = 0;

  void AddCoefficients(const Bytes& file, const support::Values& expected) {
    Decompressor cinfo(file);
    jvirt_barray_ptr plane = *jpeg_read_coefficients(&cinfo);
    const int32_t* next = expected.data();
    for (JDIMENSION y = 0; y < cinfo.comp_info->height_in_blocks; ++y) {
      JBLOCKROW row = *cinfo.mem->access_virt_barray(reinterpret_cast<j_common_ptr>(&cinfo), plane,
                                                     y, 1, FALSE);
      for (JDIMENSION x = 0; x < cinfo.comp_info->width_in_blocks; ++x, ++blocks) {
        const double before = wrong;
        for (const JCOEF coefficient : row[x]) wrong += coefficient != *next++ ? 1 : 0;
        wrong_blocks += wrong != before ? 1 : 0;
      }
    }
  }

  void AddPixels(const Bytes& file, const Picture& picture) {
    Decompressor cinfo(file);
    jpeg_start_decompress(&cinfo);
    Bytes row(picture.width);
    for (const int* next = picture.samples.data(); cinfo.output_scanline < picture.height;) {
      JSAMPROW rows = row.data();
      jpeg_read_scanlines(&cinfo, &rows, 1);
      for (const uint8_t pixel : row) squared_error += std::pow(pixel - 128 - *next++, 2);
    }
    pixels += static_cast<double>(picture.samples.size());
    bytes += static_cast<double>(file.size());
  }
};

}  // namespace

void PrintPhotographs() {
  constexpr int kQualities[] = {50, 75, 90, 100};
  constexpr const char* kPhotographs[] = {
      support::kFlower, "external/wesaturate/500px/cvo9xd_keong_macan_srgb8.png",
      "external/wesaturate/500px/tmshre_riaphotographs_srgb8.png",
      "external/wesaturate/500px/u76c0g_bliznaca_srgb8.png"};
  Totals totals[std::size(kQualities)][std::size(kModes)];
  std::puts(
      "\n## Photographs\n\n"
      "Totals for these files of libjxl-testdata, as grey baseline JPEG, decoded by islow:\n");
  for (const char* name : kPhotographs) {
    const Picture picture = support::Photograph(name);
    std::printf("- `%s`, %zux%zu\n", name, picture.width, picture.height);
    const support::Expected expected(picture.ToBlocks());
    for (size_t q = 0; q < std::size(kQualities); ++q) {
      const support::Divisors divisors = support::QualityDivisors(kQualities[q]);
      const support::Values values = expected.For(divisors);
      for (size_t m = 0; m < std::size(kModes); ++m) {
        const Bytes file = Encode(picture, divisors, kModes[m]);
        totals[q][m].AddCoefficients(file, values);
        totals[q][m].AddPixels(file, picture);
      }
    }
  }

  std::puts(
      "\n| quality | transform           | misrounded | blocks hit |    bytes | over exact | PSNR, "
      "dB |\n|--:|---|--:|--:|--:|--:|--:|");
  for (size_t q = 0; q < std::size(kQualities); ++q) {
    for (size_t m = 0; m < std::size(kModes); ++m) {
      const Totals& sum = totals[q][m];
      std::printf("| %7d | %-19s | %10.0f | %8.2f %% | %8.0f | %+8.2f %% | %8.3f |\n",
                  kQualities[q], kModes[m].name, sum.wrong, 100 * sum.wrong_blocks / sum.blocks,
                  sum.bytes, 100 * (sum.bytes / totals[q][0].bytes - 1),
                  10 * std::log10(255 * 255 * sum.pixels / sum.squared_error));
    }
  }
  std::printf("\nMisrounded coefficients are out of %.0f.\n", 64 * totals[0][0].blocks);
}

}  // namespace bench
