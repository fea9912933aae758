#include "runtime/exactjpeg/coders/parameters.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace exactjpeg {
namespace {

void SetColourSpace(const Switches& switches, const Picture& picture, jpeg_compress_struct& cinfo) {
  const J_COLOR_SPACE from = picture.colour_space;
  if (picture.components() == 4) {
    if (switches.colour_space) {
      throw Error(picture.name, "is CMYK, which -grayscale and -rgb cannot convert");
    }
    cinfo.write_Adobe_marker = picture.adobe_inverted ? TRUE : FALSE;
  } else if (switches.colour_space == JCS_RGB && from != JCS_RGB) {
    throw Error("-rgb", "needs RGB input, and " + picture.name + " is " +
                            (from == JCS_GRAYSCALE ? "grey" : "YCbCr"));
  } else if (switches.colour_space) {
    jpeg_set_colorspace(&cinfo, *switches.colour_space);
  }
}

void SetTables(const Divisors& divisors, jpeg_compress_struct& cinfo) {
  for (size_t number = 0; number < divisors.size(); ++number) {
    UnscaledTable table;
    std::ranges::copy(divisors[number], table.begin());
    jpeg_add_quant_table(&cinfo, static_cast<int>(number), table.data(), 100, FALSE);
  }
}

void SetComponents(const Switches& switches, const Picture& picture, jpeg_compress_struct& cinfo) {
  for (size_t index = 0; index < static_cast<size_t>(cinfo.num_components); ++index) {
    jpeg_component_info& component = cinfo.comp_info[index];
    const Factors factors = FactorsOf(switches, picture, index);
    component.h_samp_factor = factors.horizontal;
    component.v_samp_factor = factors.vertical;
    if (!switches.table_numbers.empty()) {
      component.quant_tbl_no = EntryOrLast(switches.table_numbers, index);
    }
    if (cinfo.quant_tbl_ptrs[component.quant_tbl_no] == nullptr) {
      throw Error("-qslots", "table " + std::to_string(component.quant_tbl_no) +
                                 " does not exist unless -qtables defines it");
    }
  }
}

// The integer methods hold 8 * divisor in 16 bits, the fast one after scaling it by k(v) k(u).
// Beyond that they wrap, or divide by zero.
void CheckStockDivisors(const jpeg_compress_struct& cinfo) {
  const bool fast = cinfo.dct_method == JDCT_IFAST;
  const auto k = [fast](int n) {
    return fast && n != 0 ? std::numbers::sqrt2 * std::cos(n * std::numbers::pi / 16) : 1.0;
  };
  for (int index = 0; index < cinfo.num_components; ++index) {
    const JQUANT_TBL& table = *cinfo.quant_tbl_ptrs[cinfo.comp_info[index].quant_tbl_no];
    for (int i = 0; i < DCTSIZE2; ++i) {
      const long divisor = table.quantval[i];
      if (divisor <= UINT8_MAX) continue;
      const long scale = std::lround(k(i / DCTSIZE) * k(i % DCTSIZE) * (1 << 14));
      if ((divisor * scale + (1 << 10)) >> 11 > UINT16_MAX) {
        throw Error(fast ? "-dct fast" : "-dct int",
                    "a divisor of " + std::to_string(divisor) +
                        " overflows libjpeg's integer DCT; leave out -dct, or add -baseline");
      }
    }
  }
}

}  // namespace

void SetParameters(const Switches& switches, const Picture& picture, const Divisors& divisors,
                   jpeg_compress_struct& cinfo) {
  cinfo.image_width = picture.width;
  cinfo.image_height = picture.height;
  cinfo.input_components = static_cast<int>(picture.components());
  cinfo.in_color_space = picture.colour_space;
  jpeg_set_defaults(&cinfo);
  SetColourSpace(switches, picture, cinfo);
  SetTables(divisors, cinfo);
  SetComponents(switches, picture, cinfo);

  // Under the exact DCT the method is unused, and only this one survives every divisor.
  cinfo.dct_method = switches.stock_dct.value_or(JDCT_FLOAT);
  if (cinfo.dct_method != JDCT_FLOAT) CheckStockDivisors(cinfo);

  cinfo.arith_code = switches.arithmetic ? TRUE : FALSE;
  cinfo.optimize_coding = switches.optimize && !switches.arithmetic ? TRUE : FALSE;
  cinfo.smoothing_factor = switches.smoothing;
  cinfo.restart_interval = switches.restart_mcus;
  cinfo.restart_in_rows = switches.restart_rows;
  cinfo.density_unit = picture.metadata.density.unit;
  cinfo.X_density = picture.metadata.density.x;
  cinfo.Y_density = picture.metadata.density.y;
  if (switches.max_memory > 0) cinfo.mem->max_memory_to_use = switches.max_memory;
  if (!switches.scans.empty()) {
    cinfo.scan_info = switches.scans.data();
    cinfo.num_scans = static_cast<int>(switches.scans.size());
  } else if (switches.progressive) {
    jpeg_simple_progression(&cinfo);
  }
}

Error ExplainJpegError(const Switches& switches, const Picture& picture, j_common_ptr cinfo) {
  switch (cinfo->err->msg_code) {
    case JERR_BAD_MCU_SIZE:
      return {"-sample", "the factors give more than JPEG's limit of 10 blocks in an MCU"};
    case JERR_FRACT_SAMPLE_NOTIMPL:
      return {"-sample", "each factor must divide the largest in its direction"};
    case JERR_BAD_SCAN_SCRIPT:
    case JERR_BAD_PROG_SCRIPT:
    case JERR_MISSING_DATA:
      return {switches.scans_path, JpegMessage(cinfo)};
    default:
      return {picture.name, JpegMessage(cinfo)};
  }
}

}  // namespace exactjpeg
