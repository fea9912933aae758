#include "runtime/libjpeg/attach.h"

#include <optional>

#include "runtime/libjpeg/hook/identify.h"
#include "runtime/libjpeg/takeover/takeover.h"
#include "runtime/libjpeg/takeover/transcode.h"
#include "runtime/libjpeg/takeover/web.h"

namespace exactdct::JPEG_ABI {
namespace {

exactdct_status MakePlans(j_compress_ptr cinfo, Output output, const exactdct_options& options,
                          Hook* hook) {
  std::optional<QuantTables> web;
  if (hook->web.IsApplied()) web = WebTablesOf(cinfo, hook->web.quality);
  for (int i = 0; i < cinfo->num_components; ++i) {
    const int table = cinfo->comp_info[i].quant_tbl_no;
    if (hook->plans[table] != nullptr) continue;
    auto* plan = AllocateForImage<exactdct_plan>(cinfo, 1);
    const uint16_t* divisors = cinfo->quant_tbl_ptrs[table]->quantval;
    if (web) divisors = (table == 0 ? web->luma : web->chroma).data();
    const exactdct_status status = InitPlan(output, divisors, nullptr, options, plan);
    if (status != EXACTDCT_OK) return status;
    hook->plans[table] = plan;
  }
  return EXACTDCT_OK;
}

}  // namespace

exactdct_status Attach(j_compress_ptr cinfo, const AttachRequest& request) {
  if (cinfo == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_options options;
  if (const exactdct_status status = ReadOptions(request.options, &options)) return status;
  if (const exactdct_status status = CheckAttachable(cinfo)) return status;
  const bool deep = cinfo->data_precision == 12;
  options.sample_type = deep ? EXACTDCT_SAMPLE_U16 : EXACTDCT_SAMPLE_U8;
  options.sample_bits = cinfo->data_precision;

  if (cinfo->global_state == libjpeg::kWritingCoefficients) {
    const WebOutcome web = {request.web ? WebOutcome::kTranscoded : WebOutcome::kNotAsked};
    return AwaitCoefficients(cinfo, options, request.listener, web, request.arrays);
  }

  // libjpeg's start_pass has run, and runs once an image, so its private state can be let go.
  Hook* hook = AllocateForImage<Hook>(cinfo, 1);
  *hook = {{[](j_compress_ptr) {}, ForwardDct, ForwardDct}, {}, {}, request.listener, {}};
  const bool takes_over = CanTakeOver(cinfo);
  if (request.web) hook->web = ChooseWeb(cinfo, request.writes_all_tables, takes_over);
  if (hook->web.IsApplied()) options.dead_zone = 1;
  const Output output = takes_over ? Output::kZigzag : Output::kQuantised;
  if (const exactdct_status status = MakePlans(cinfo, output, options, hook)) return status;
  if (hook->web.IsApplied()) InstallWeb(cinfo, *hook);
  if (takes_over) {
    TakeOverSamples(cinfo, *hook);
  } else if (cinfo->num_scans == 1 && !cinfo->optimize_coding &&
             MayAllocate(SinglePassBytes(cinfo))) {
    hook->single_pass = StartSinglePass(cinfo);
    libjpeg::CoefficientController& controller = libjpeg::ControllerOf(cinfo);
    (deep ? controller.compress_data_12 : controller.compress_data) = CompressSinglePass;
  }
  cinfo->fdct = reinterpret_cast<jpeg_forward_dct*>(hook);
  return EXACTDCT_OK;
}

}  // namespace exactdct::JPEG_ABI
