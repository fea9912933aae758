#include "runtime/libjpeg/takeover/transcode.h"

#include <algorithm>

#include "runtime/libjpeg/takeover/parameters.h"
#include "runtime/libjpeg/takeover/takeover.h"

namespace exactdct::JPEG_ABI {
namespace {

// Stands in for the entropy encoder until the first pass.
struct Waiting : libjpeg::EntropyEncoder {
  jpeg_entropy_encoder* displaced;
  const jvirt_barray_ptr* arrays;  // the caller's, which libjpeg too reads only in its passes
  Hook hook;
  exactdct_plan plan;  // only for its target and precision
};

CoefficientArrays CopyArrays(j_compress_ptr cinfo, const jvirt_barray_ptr* given) {
  CoefficientArrays arrays = {};
  std::copy_n(given, cinfo->num_components, arrays.of_component.begin());
  return arrays;
}

// Whether the arrays have the shape that the fields now give.
bool HasItsShape(j_compress_ptr cinfo, const Frame& frame) {
  for (size_t i = 0; i < frame.count; ++i) {
    const jpeg_component_info& info = cinfo->comp_info[i];
    const Component& component = frame.components[i];
    if (component.h_samp - 1 >= MAX_SAMP_FACTOR || component.v_samp - 1 >= MAX_SAMP_FACTOR ||
        info.width_in_blocks != frame.WidthInBlocks(i) ||
        info.height_in_blocks != frame.HeightInBlocks(i)) {
      return false;
    }
  }
  return cinfo->total_iMCU_rows == frame.ImcuRows();
}

void StartFirstPass(j_compress_ptr cinfo, boolean gathers) {
  auto& self = static_cast<Waiting&>(libjpeg::EntropyOf(cinfo));
  cinfo->entropy = self.displaced;
  if (CanTakeOver(cinfo) && cinfo->data_precision == self.plan.tables.settings.bits &&
      HasItsShape(cinfo, FrameOf(cinfo))) {
    TakeOverCoefficients(
        cinfo, self.hook,
        self.arrays != nullptr ? CopyArrays(cinfo, self.arrays) : FindArrays(cinfo));
  }
  libjpeg::EntropyOf(cinfo).start_pass(cinfo, gathers);
}

}  // namespace

// libjpeg's controller keeps the arrays at a place that depends on the version. So it is run, on a
// copy of cinfo, for a scan of no MCUs, and we note which array it asks for.
CoefficientArrays FindArrays(j_compress_ptr cinfo) {
  jpeg_memory_mgr spy = {};
  spy.access_virt_barray = [](j_common_ptr copy, jvirt_barray_ptr array, JDIMENSION, JDIMENSION,
                              boolean) -> JBLOCKARRAY {
    *static_cast<jvirt_barray_ptr*>(copy->client_data) = array;
    return nullptr;
  };
  jpeg_compress_struct copy = *cinfo;
  copy.mem = &spy;
  jpeg_error_mgr deaf = {};  // a controller that has no arrays complains, and then asks for null
  deaf.error_exit = [](j_common_ptr) {};
  copy.err = &deaf;
  copy.comps_in_scan = 1;
  copy.MCUs_per_row = 0;
  CoefficientArrays arrays = {};
  for (size_t i = 0; i < static_cast<size_t>(cinfo->num_components); ++i) {
    // The controller loops over this height, which libjpeg sets only as a component's scan starts.
    jpeg_component_info component = cinfo->comp_info[i];
    component.last_row_height = 0;
    copy.cur_comp_info[0] = &component;
    copy.client_data = &arrays.of_component[i];
    libjpeg::ControllerOf(cinfo).start_pass(&copy, libjpeg::kFromStore);
    libjpeg::ControllerOf(cinfo).compress_data(&copy, nullptr);
  }
  return arrays;
}

Coefficients CoefficientArrays::ImcuRow(j_compress_ptr cinfo, const Frame& frame,
                                        size_t imcu_row) const {
  Coefficients found = {};
  for (size_t i = 0; i < frame.count; ++i) {
    const size_t v_samp = frame.components[i].v_samp;
    JBLOCKARRAY blocks = cinfo->mem->access_virt_barray(
        reinterpret_cast<j_common_ptr>(cinfo), of_component[i],
        static_cast<JDIMENSION>(imcu_row * v_samp), static_cast<JDIMENSION>(v_samp), FALSE);
    for (size_t y = 0; y < std::min(v_samp, frame.HeightInBlocks(i) - imcu_row * v_samp); ++y) {
      found.block_rows[i][y] = reinterpret_cast<const uint8_t*>(blocks[y]);
    }
  }
  return found;
}

exactdct_status AwaitCoefficients(j_compress_ptr cinfo, const exactdct_options& options,
                                  Listener listener, WebOutcome web,
                                  const jvirt_barray_ptr* arrays) {
  Waiting& self = *AllocateForImage<Waiting>(cinfo, 1);
  const exactdct_status status = InitPlan(Output::kZigzag, nullptr, nullptr, options, &self.plan);
  if (status != EXACTDCT_OK) return status;
  self.start_pass = StartFirstPass;
  self.displaced = cinfo->entropy;
  self.arrays = arrays;
  self.hook = {{}, {&self.plan, &self.plan, &self.plan, &self.plan}, {}, listener, web};
  cinfo->entropy =
      reinterpret_cast<jpeg_entropy_encoder*>(static_cast<libjpeg::EntropyEncoder*>(&self));
  return EXACTDCT_OK;
}

}  // namespace exactdct::JPEG_ABI
