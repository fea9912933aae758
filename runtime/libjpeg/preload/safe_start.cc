#include "runtime/libjpeg/preload/safe_start.h"

#include <algorithm>
#include <utility>

#include "runtime/libjpeg/hook/identify.h"
#include "runtime/library/plan.h"

namespace exactdct::JPEG_ABI {
namespace {

// libjpeg-turbo's integer methods scale each divisor by up to 16 within 16 bits, and then divide by
// it even though we take over afterwards. Its float method cannot fail so.
bool IntegerMethodsMayTrap(j_compress_ptr cinfo) {
  return std::ranges::any_of(cinfo->quant_tbl_ptrs, [](const JQUANT_TBL* table) {
    return table != nullptr && std::ranges::max(table->quantval) >= 4096;
  });
}

// If the environment has a value that we refuse, libjpeg's DCT stays, and must be the caller's.
bool CanMakePlans() {
  exactdct_plan plan;
  return InitPlan(Output::kQuantised, nullptr, nullptr, exactdct_default_options(), &plan) ==
         EXACTDCT_OK;
}

// While libjpeg starts, dct_method is JDCT_FLOAT. Any of the caller's callbacks may leave by
// longjmp, so each runs with the caller's own fields back in place.
struct Fields {
  J_DCT_METHOD method;
  decltype(jpeg_error_mgr::error_exit) error_exit;
  decltype(jpeg_error_mgr::emit_message) emit_message;
  decltype(jpeg_error_mgr::reset_error_mgr) reset_error_mgr;
  decltype(jpeg_destination_mgr::init_destination) init_destination;
  decltype(jpeg_destination_mgr::empty_output_buffer) empty_output_buffer;
};

Fields Exchange(j_compress_ptr cinfo, const Fields& fields) {
  return {std::exchange(cinfo->dct_method, fields.method),
          std::exchange(cinfo->err->error_exit, fields.error_exit),
          std::exchange(cinfo->err->emit_message, fields.emit_message),
          std::exchange(cinfo->err->reset_error_mgr, fields.reset_error_mgr),
          std::exchange(cinfo->dest->init_destination, fields.init_destination),
          std::exchange(cinfo->dest->empty_output_buffer, fields.empty_output_buffer)};
}

thread_local Fields callers_fields;

template <class Callback>
void AsCaller(void* common, Callback callback) {
  const auto cinfo = static_cast<j_compress_ptr>(common);
  const Fields ours = Exchange(cinfo, callers_fields);
  callback();
  callers_fields = Exchange(cinfo, ours);
}

void ErrorExit(j_common_ptr cinfo) {
  AsCaller(cinfo, [=] { cinfo->err->error_exit(cinfo); });
}
void EmitMessage(j_common_ptr cinfo, int level) {
  AsCaller(cinfo, [=] { cinfo->err->emit_message(cinfo, level); });
}
void ResetErrors(j_common_ptr cinfo) {
  AsCaller(cinfo, [=] { cinfo->err->reset_error_mgr(cinfo); });
}
void InitDestination(j_compress_ptr cinfo) {
  AsCaller(cinfo, [=] { cinfo->dest->init_destination(cinfo); });
}
boolean EmptyBuffer(j_compress_ptr cinfo) {
  boolean emptied = FALSE;
  AsCaller(cinfo, [&] { emptied = cinfo->dest->empty_output_buffer(cinfo); });
  return emptied;
}

}  // namespace

void StartSafely(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables) {
  // In any other state the tables may have been freed, and libjpeg will refuse the call.
  const bool ready = IsKnownLibjpeg(cinfo) && cinfo->global_state == libjpeg::kReadyToStart;
  if (!ready || !MayDivideByZero(cinfo) || !IntegerMethodsMayTrap(cinfo) || !CanMakePlans()) {
    return start(cinfo, write_all_tables);
  }
  callers_fields = Exchange(
      cinfo, {JDCT_FLOAT, ErrorExit, EmitMessage, ResetErrors, InitDestination, EmptyBuffer});
  start(cinfo, write_all_tables);
  Exchange(cinfo, callers_fields);
}

}  // namespace exactdct::JPEG_ABI
