// jpeg_start_compress followed by the hook, for programs that know nothing of exactdct. Such a
// program has no status to read, so this is the one place where we write to stderr.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_

#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct {

using StartCompress = void (*)(j_compress_ptr cinfo, boolean write_all_tables);

void StartAndAttach(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
