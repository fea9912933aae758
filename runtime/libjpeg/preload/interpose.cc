#include "runtime/libjpeg/preload/interpose.h"

#include "runtime/encoder/scans/standard_tables.h"
#include "runtime/libjpeg/attach.h"
#include "runtime/libjpeg/hook/identify.h"
#include "runtime/libjpeg/preload/report.h"
#include "runtime/libjpeg/preload/safe_start.h"
#include "runtime/libjpeg/takeover/parameters.h"

namespace exactdct::JPEG_ABI {
namespace {

void AttachAndReport(j_compress_ptr cinfo, AttachRequest request) {
  request.listener = SayActive;
  request.web = IsWebMode();
  if (const exactdct_status status = Attach(cinfo, request)) WarnOnce(status);
}

bool Knows(void* cinfo) { return IsKnownLibjpeg(static_cast<j_compress_ptr>(cinfo)); }

void StartAndAttach(void* real, void* untyped, int write_all_tables) {
  const auto cinfo = static_cast<j_compress_ptr>(untyped);
  if (real == nullptr) return Raise(cinfo, JERR_NOT_COMPILED);
  StartSafely(reinterpret_cast<StartCompress>(real), cinfo, write_all_tables);
  AttachAndReport(cinfo, {.writes_all_tables = write_all_tables != FALSE});
}

void WriteAndAttach(void* real, void* untyped, void* untyped_arrays) {
  const auto cinfo = static_cast<j_compress_ptr>(untyped);
  const auto arrays = static_cast<jvirt_barray_ptr*>(untyped_arrays);
  if (real == nullptr) return Raise(cinfo, JERR_NOT_COMPILED);
  reinterpret_cast<decltype(&jpeg_write_coefficients)>(real)(cinfo, arrays);
  AttachAndReport(cinfo, {.arrays = arrays});
}

// TurboJPEG means the standard Huffman tables, but before 3.1 it gets those that its last picture
// optimised. Only our entropy coder can still be given others: libjpeg's has made its codes.
void AttachInTurbojpeg(void* untyped) {
  const auto cinfo = static_cast<j_compress_ptr>(untyped);
  const jpeg_entropy_encoder* const theirs = cinfo->entropy;
  AttachAndReport(cinfo, {});
  if (cinfo->entropy == theirs || cinfo->optimize_coding) return;
  for (size_t i = 0; i < std::size(kStandardDc); ++i) {
    SetTable(cinfo, cinfo->dc_huff_tbl_ptrs[i], kStandardDc[i]);
    SetTable(cinfo, cinfo->ac_huff_tbl_ptrs[i], kStandardAc[i]);
  }
}

}  // namespace

const Interposer kInterposer = {Knows, StartAndAttach, WriteAndAttach, AttachInTurbojpeg};

}  // namespace exactdct::JPEG_ABI
