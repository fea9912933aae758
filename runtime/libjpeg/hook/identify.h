// Decides whether a libjpeg, and the state it is in, are ones that the hook can be sure of.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_

#include "exactdct.h"
#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct::JPEG_ABI {

// Whether it is a libjpeg-turbo with this ABI. Reads only `err`, whose place is the same in every
// libjpeg. The version shows only after the start.
bool IsKnownLibjpeg(j_compress_ptr cinfo);

// Whether such a libjpeg is one whose start can trap on a large divisor.
bool MayDivideByZero(j_compress_ptr cinfo);

exactdct_status CheckAttachable(j_compress_ptr cinfo);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_IDENTIFY_H_
