// Puts our encoder in the place of libjpeg's stages, from the caller's rows to the scans' bytes.
// libjpeg still checks the parameters, orders the passes and writes the markers.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_TAKEOVER_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_TAKEOVER_H_

#include <span>

#include "runtime/libjpeg/hook/libjpeg_internals.h"
#include "runtime/library/plan.h"

namespace exactdct {

// If not, libjpeg's entropy coder stays.
bool CanTakeOver(j_compress_ptr cinfo);

// `plans` goes by quantisation table.
void TakeOver(j_compress_ptr cinfo, std::span<const exactdct_plan* const> plans);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_TAKEOVER_H_
