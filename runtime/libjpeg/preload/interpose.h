// Attaches the hook for programs that know nothing of exactdct. Such a program has no status to
// read, so these write to stderr, once for each status.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_

#include "exactdct.h"
#include "runtime/libjpeg/preload/safe_start.h"

namespace exactdct {

using WriteCoefficients = void (*)(j_compress_ptr cinfo, jvirt_barray_ptr* arrays);

void WarnOnce(exactdct_status status);
void AttachAndReport(j_compress_ptr cinfo);
void StartAndAttach(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables);
void WriteAndAttach(WriteCoefficients write, j_compress_ptr cinfo, jvirt_barray_ptr* arrays);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
