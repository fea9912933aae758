// jpeg_start_compress, without its division by zero on large divisors.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_SAFE_START_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_SAFE_START_H_

#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct::JPEG_ABI {

using StartCompress = void (*)(j_compress_ptr cinfo, boolean write_all_tables);

// However `start` ends, the caller finds its settings as it left them.
void StartSafely(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_SAFE_START_H_
