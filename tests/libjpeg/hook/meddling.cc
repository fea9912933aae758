#include "tests/libjpeg/hook/meddling.h"

#include <optional>

#include "exactdct_jpeg.h"
#include "tests/support/plan.h"

namespace support {
namespace {

using Change = void (*)(j_compress_ptr);
constexpr Change kChanges[] = {
    [](j_compress_ptr c) { c->restart_interval = c->restart_interval == 0 ? 2 : 0; },
    [](j_compress_ptr c) { ++c->restart_interval; },
    [](j_compress_ptr c) { ++c->restart_in_rows; },
    [](j_compress_ptr c) { c->restart_in_rows = 0; },
    [](j_compress_ptr c) { c->comp_info[0].dc_tbl_no ^= 1; },
    [](j_compress_ptr c) { c->comp_info[c->num_components - 1].ac_tbl_no ^= 1; },
    [](j_compress_ptr c) { c->comp_info[0].ac_tbl_no = 3; },
    [](j_compress_ptr c) { std::swap(c->ac_huff_tbl_ptrs[0], c->ac_huff_tbl_ptrs[3]); },
    [](j_compress_ptr c) { c->optimize_coding = !c->optimize_coding; },
    [](j_compress_ptr c) { c->progressive_mode = !c->progressive_mode; },
    [](j_compress_ptr c) { c->arith_code = TRUE; },
    [](j_compress_ptr c) { c->scan_info = nullptr; },
    [](j_compress_ptr c) { c->num_scans = 1; },
    [](j_compress_ptr c) { c->Se ^= 1; }};

struct Meddler : jpeg_progress_mgr {
  Change change;
  size_t calls_left;
};

std::optional<std::vector<JCOEF>> CoefficientsOf(const Bytes& file) {
  Compressor throwing;
  jpeg_decompress_struct reader;
  reader.err = &throwing.errors;
  jpeg_create_decompress(&reader);
  std::vector<JCOEF> values;
  try {
    jpeg_mem_src(&reader, file.data(), file.size());
    jpeg_read_header(&reader, TRUE);
    jvirt_barray_ptr* const arrays = jpeg_read_coefficients(&reader);
    for (int i = 0; i < reader.num_components; ++i) {
      for (JDIMENSION y = 0; y < reader.comp_info[i].height_in_blocks; ++y) {
        const JCOEF* row = **reader.mem->access_virt_barray(reinterpret_cast<j_common_ptr>(&reader),
                                                            arrays[i], y, 1, FALSE);
        values.insert(values.end(), row, row + 64 * reader.comp_info[i].width_in_blocks);
      }
    }
  } catch (const std::runtime_error&) {
    ++throwing.errors.num_warnings;
  }
  jpeg_destroy_decompress(&reader);
  return throwing.errors.num_warnings == 0 ? std::optional(values) : std::nullopt;
}

}  // namespace

Outcome Meddle(const Scenario& scenario, size_t change, size_t moment) {
  Compressor calm, disturbed;
  Encode(scenario, calm, AttachOracle);
  if (calm.arith_code) return Outcome::kLeftToLibjpeg;
  Meddler meddler = {{}, kChanges[change % std::size(kChanges)], moment};
  meddler.progress_monitor = [](j_common_ptr cinfo) {
    auto& self = *static_cast<Meddler*>(cinfo->progress);
    if (self.calls_left-- == 0) self.change(reinterpret_cast<j_compress_ptr>(cinfo));
  };
  try {
    Encode(scenario, disturbed, [&](j_compress_ptr cinfo) {
      Check(exactdct_jpeg_attach(cinfo));
      cinfo->progress = &meddler;
    });
  } catch (const std::runtime_error&) {
    return Outcome::kError;
  }
  const auto found = CoefficientsOf(disturbed.file);
  return found && found == CoefficientsOf(calm.file) ? Outcome::kRightPicture : Outcome::kCorrupt;
}

}  // namespace support
