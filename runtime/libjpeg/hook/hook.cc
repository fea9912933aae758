#include "runtime/libjpeg/hook/hook.h"

#include <algorithm>
#include <cstdlib>
#include <type_traits>

namespace exactdct::JPEG_ABI {

static_assert(std::is_trivially_destructible_v<Hook> && std::is_trivial_v<exactdct_plan>);
static_assert(sizeof(JBLOCK) == 64 * sizeof(int16_t) && sizeof(JSAMPLE) == 1);

// A small amount is not worth a thumbnail's time. A large one is asked for in parts, as it will be,
// since Linux refuses one request for more than all its memory. No page of it is touched.
bool MayAllocate(uint64_t bytes) {
  constexpr uint64_t kSmall = 1 << 20, kPart = 1 << 28;
  if (bytes < kSmall) return true;
  const uint64_t part = std::min(bytes, kPart);
  // The extra covers what does not grow with the picture. A compiler may remove an unused malloc.
  void* volatile const trial = std::malloc(static_cast<size_t>(part + kSmall));
  const bool may = trial != nullptr && MayAllocate(bytes - part);
  std::free(trial);
  return may;
}

void CheckRange(j_compress_ptr cinfo, const exactdct_plan& plan,
                std::span<const uint8_t* const> rows, size_t width) {
  if (!plan.tables.settings.CanExceedRange()) return;
  for (const uint8_t* row : rows) {
    if (!plan.kernel->in_range(plan.tables.settings, row, width)) Raise(cinfo, JERR_BAD_DCT_COEF);
  }
}

void TransformStrips(j_compress_ptr cinfo, const exactdct_plan& plan,
                     std::span<const Strip> strips) {
  for (const Strip& strip : strips) CheckRange(cinfo, plan, strip.rows, strip.width);
  Hook& hook = Hook::Of(cinfo);
  hook.NoteWork(plan);
  plan.kernel->transform(plan.tables, strips);
  if (hook.overshooter == nullptr || &plan != hook.plans[0]) return;
  for (const Strip& strip : strips) hook.overshooter->Retransform({&strip, 1});
}

void ForwardDct(j_compress_ptr cinfo, jpeg_component_info* component, JSAMPARRAY rows,
                JBLOCKROW out, JDIMENSION first_row, JDIMENSION first_column, JDIMENSION blocks) {
  const auto table = static_cast<size_t>(component->quant_tbl_no);
  const exactdct_plan* plan = table < NUM_QUANT_TBLS ? Hook::Of(cinfo).plans[table] : nullptr;
  if (plan == nullptr) return RaiseLateChange(cinfo);
  const Strip strip = MakeStrip(*plan, rows + first_row, first_column, blocks, out);
  TransformStrips(cinfo, *plan, {&strip, 1});
}

}  // namespace exactdct::JPEG_ABI
