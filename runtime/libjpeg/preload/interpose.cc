#include "runtime/libjpeg/preload/interpose.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>

#include "runtime/libjpeg/hook/hook.h"
#include "runtime/libjpeg/hook/identify.h"
#include "runtime/library/messages.h"

namespace exactdct {
namespace {

// A bit for each status that has been reported. Lock-free, so a fork cannot leave it held.
std::atomic<uint64_t> reported{0};

bool IsFirst(exactdct_status status) {
  const uint64_t bit = uint64_t{1} << status;
  return (reported.fetch_or(bit, std::memory_order_relaxed) & bit) == 0;
}

bool IsVerbose() {
  const char* value = std::getenv("EXACTDCT_VERBOSE");
  return value != nullptr && *value != '\0' && std::strcmp(value, "0") != 0;
}

// libjpeg-turbo's integer methods scale each divisor by up to 16 within 16 bits, and then divide by
// it even though we take over afterwards. Its float method cannot fail so.
bool IntegerMethodsMayTrap(j_compress_ptr cinfo) {
  return std::ranges::any_of(cinfo->quant_tbl_ptrs, [](const JQUANT_TBL* table) {
    return table != nullptr && std::ranges::max(table->quantval) >= 4096;
  });
}

}  // namespace

void StartAndAttach(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables) {
  if (IsKnownLibjpeg(cinfo) && IntegerMethodsMayTrap(cinfo)) {
    const J_DCT_METHOD asked = cinfo->dct_method;
    cinfo->dct_method = JDCT_FLOAT;
    start(cinfo, write_all_tables);
    cinfo->dct_method = asked;
  } else {
    start(cinfo, write_all_tables);
  }

  const exactdct_status status = Attach(cinfo, nullptr);
  if (!IsFirst(status)) return;
  if (status != EXACTDCT_OK) {
    std::fprintf(stderr, "exactdct: warning: not active: %s\n", StatusMessage(status));
  } else if (IsVerbose()) {
    const exactdct_plan& plan = *Hook::Of(cinfo).plans[cinfo->comp_info[0].quant_tbl_no];
    std::fprintf(stderr, "exactdct: active, target %s\n", TargetName(plan.kernel->target));
  }
}

}  // namespace exactdct
