// Decides whether a libjpeg, and the state it is in, are ones that the hook can be sure of.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_

#include "exactdct.h"
#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct {

// Reads only `err`, whose place is the same in every libjpeg.
bool IsKnownLibjpeg(j_compress_ptr cinfo);

exactdct_status CheckAttachable(j_compress_ptr cinfo);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_
