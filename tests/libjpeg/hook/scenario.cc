#include "tests/libjpeg/hook/scenario.h"

#include <algorithm>
#include <deque>
#include <optional>

#include "tests/support/blocks.h"
#include "tests/support/guarded.h"

namespace support {
namespace {

// Only raw data may have ratios that are not whole, and an MCU holds at most ten blocks.
void ChooseSampling(Random& random, Compressor& cinfo, bool interleaved) {
  for (bool legal = false; !legal;) {
    int blocks = 0, most_h = 1, most_v = 1;
    const int limit = random.Between(1, 4);
    for (int i = 0; i < cinfo.num_components; ++i) {
      jpeg_component_info& component = cinfo.comp_info[i];
      component.h_samp_factor = random.OneIn(3) ? 1 : random.Between(1, limit);
      component.v_samp_factor = random.OneIn(3) ? 1 : random.Between(1, limit);
      most_h = std::max(most_h, component.h_samp_factor);
      most_v = std::max(most_v, component.v_samp_factor);
      blocks += component.h_samp_factor * component.v_samp_factor;
    }
    legal = blocks <= C_MAX_BLOCKS_IN_MCU || !interleaved;
    for (int i = 0; i < cinfo.num_components && !cinfo.raw_data_in; ++i) {
      legal = legal && most_h % cinfo.comp_info[i].h_samp_factor == 0 &&
              most_v % cinfo.comp_info[i].v_samp_factor == 0;
    }
  }
}

void ChooseTables(Random& random, Compressor& cinfo) {
  jpeg_set_quality(&cinfo, random.OneIn(3) ? 100 : random.Between(1, 100), random.OneIn(2));
  if (!random.OneIn(3)) return;
  for (JQUANT_TBL*& table : cinfo.quant_tbl_ptrs) {
    if (table == nullptr) table = jpeg_alloc_quant_table(reinterpret_cast<j_common_ptr>(&cinfo));
    std::ranges::copy(RandomDivisors(random), table->quantval);
    table->quantval[63] = 8192;
  }
  for (int i = 0; i < cinfo.num_components; ++i) {
    cinfo.comp_info[i].quant_tbl_no = random.Between(0, NUM_QUANT_TBLS - 1);
  }
  cinfo.dct_method = JDCT_FLOAT;  // the others would trap on such divisors
}

void Configure(const Scenario& scenario, Random& random, Compressor& cinfo) {
  constexpr J_COLOR_SPACE kSpaces[][2] = {{JCS_GRAYSCALE, JCS_GRAYSCALE},
                                          {JCS_RGB, JCS_GRAYSCALE},
                                          {JCS_RGB, JCS_YCbCr},
                                          {JCS_YCbCr, JCS_YCbCr},
                                          {JCS_RGB, JCS_RGB},
                                          {JCS_CMYK, JCS_CMYK},
                                          {JCS_CMYK, JCS_YCCK}};
  static constexpr jpeg_scan_info kScanEach[] = {
      {1, {0}, 0, 63, 0, 0}, {1, {1}, 0, 63, 0, 0}, {1, {2}, 0, 63, 0, 0}, {1, {3}, 0, 63, 0, 0}};
  const auto& spaces = kSpaces[random.Between(0, 6)];
  const size_t width = random.Between(1, random.OneIn(8) ? 300 : 50),
               height = random.Between(1, 40);
  cinfo.SetDefaults(scenario.width != 0 ? scenario.width : width,
                    scenario.height != 0 ? scenario.height : height, spaces[0]);
  jpeg_set_colorspace(&cinfo, spaces[1]);
  cinfo.dct_method = static_cast<J_DCT_METHOD>(random.Between(JDCT_ISLOW, JDCT_FLOAT));
  cinfo.raw_data_in = random.OneIn(3);
  cinfo.smoothing_factor = random.OneIn(4) ? random.Between(1, 100) : 0;
  cinfo.restart_interval = random.OneIn(4) ? random.Between(1, 9) : 0;
  cinfo.restart_in_rows = random.OneIn(6) ? random.Between(1, 2) : 0;
  cinfo.arith_code = random.OneIn(5);
  cinfo.optimize_coding = !cinfo.arith_code && random.OneIn(5);
  ChooseTables(random, cinfo);
  const bool scan_each = random.OneIn(8);
  ChooseSampling(random, cinfo, cinfo.num_components > 1 && !scan_each);
  if (scan_each) {
    cinfo.scan_info = kScanEach;
    cinfo.num_scans = cinfo.num_components;
  } else if (random.OneIn(6)) {
    jpeg_simple_progression(&cinfo);
  }
}

// Wraps a destination so that it offers a few bytes at a time, and suspends when they run out.
class Trickle {
 public:
  Trickle(Compressor& cinfo, size_t step, size_t* suspensions)
      : cinfo_(cinfo), saved_(cinfo.destination), step_(step), suspensions_(suspensions) {
    // libjpeg cannot suspend in its headers, and writes them as the first write begins.
    cinfo.master->pass_startup(&cinfo);
    const size_t used = cinfo.dest->next_output_byte - cinfo.file.data();
    cinfo.file.resize(used + 1000000);
    cinfo.dest->next_output_byte = cinfo.file.data() + used;
    cinfo.dest->free_in_buffer = step;
    cinfo.dest->empty_output_buffer = [](j_compress_ptr) -> boolean { return FALSE; };
  }

  void Resume() {
    ++*suspensions_;
    cinfo_.dest->free_in_buffer += step_;
  }

  ~Trickle() {
    cinfo_.dest->empty_output_buffer = saved_.empty_output_buffer;
    cinfo_.dest->free_in_buffer = &cinfo_.file.back() + 1 - cinfo_.dest->next_output_byte;
  }

 private:
  Compressor& cinfo_;
  jpeg_destination_mgr saved_;
  size_t step_;
  size_t* suspensions_;
};

// Large pictures repeat, to spare the oracle.
void Paint(Random& random, uint8_t* row, size_t size) {
  const int spread = random.OneIn(2) ? 255 : 3;
  for (size_t x = 0; x < size; ++x) {
    row[x] = x < 1152 ? static_cast<uint8_t>(x / 2 + random.Between(0, spread)) : row[x - 1152];
  }
}

void WriteScanlines(Random& random, Compressor& cinfo, const std::function<void()>& resume) {
  const size_t size = size_t{cinfo.image_width} * cinfo.input_components;
  Bytes pixels(size * cinfo.image_height);
  std::vector<JSAMPROW> rows;
  for (size_t y = 0; y < cinfo.image_height; ++y) {
    rows.push_back(&pixels[y < 96 ? y * size : y % 96 * size]);
    if (y < 96) Paint(random, rows.back(), size);
  }
  const JDIMENSION most = random.OneIn(2) ? 1 : random.OneIn(2) ? 5 : cinfo.image_height;
  while (cinfo.next_scanline < cinfo.image_height) {
    const JDIMENSION count = std::min(most, cinfo.image_height - cinfo.next_scanline);
    if (jpeg_write_scanlines(&cinfo, &rows[cinfo.next_scanline], count) < count) resume();
  }
}

// Every row ends at its last block, against a guard page, and rows below the last block are null.
void WriteRaw(Random& random, Compressor& cinfo, const std::function<void()>& resume) {
  std::deque<Guarded> buffers;
  std::vector<JSAMPROW> rows[4];
  for (int i = 0; i < cinfo.num_components; ++i) {
    const jpeg_component_info& component = cinfo.comp_info[i];
    rows[i].resize(size_t{8} * component.v_samp_factor * cinfo.total_iMCU_rows);
    for (size_t y = 0; y < 8 * component.height_in_blocks; ++y) {
      rows[i][y] =
          y < 96 ? buffers.emplace_back(8 * component.width_in_blocks).data() : rows[i][y % 96];
      if (y < 96) Paint(random, rows[i][y], 8 * component.width_in_blocks);
    }
  }
  for (size_t imcu_row = 0; imcu_row < cinfo.total_iMCU_rows; ++imcu_row) {
    JSAMPARRAY planes[4];
    for (int i = 0; i < cinfo.num_components; ++i) {
      planes[i] = &rows[i][imcu_row * 8 * cinfo.comp_info[i].v_samp_factor];
    }
    while (jpeg_write_raw_data(&cinfo, planes, 8 * cinfo.max_v_samp_factor) == 0) resume();
  }
}

}  // namespace

Bytes Encode(const Scenario& scenario, Compressor& cinfo,
             const std::function<void(j_compress_ptr)>& attach, size_t* suspensions) {
  Random random = scenario.choices.empty() ? Random(scenario.seed) : Random(scenario.choices);
  Configure(scenario, random, cinfo);
  jpeg_start_compress(&cinfo, TRUE);
  attach(&cinfo);
  {
    const size_t step = random.OneIn(2) ? 1 : random.Between(2, 300);
    const bool can_suspend = cinfo.num_scans == 1 && !cinfo.optimize_coding && !cinfo.arith_code;
    std::optional<Trickle> trickle;
    if (random.OneIn(2) && can_suspend && suspensions != nullptr) {
      trickle.emplace(cinfo, step, suspensions);
    }
    (cinfo.raw_data_in ? WriteRaw : WriteScanlines)(random, cinfo,
                                                    [&] { trickle.value().Resume(); });
  }
  jpeg_finish_compress(&cinfo);
  return cinfo.file;
}

}  // namespace support
