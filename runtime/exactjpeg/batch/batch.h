// -outdir and -inplace: each thread takes whole files.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_BATCH_BATCH_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_BATCH_BATCH_H_

#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

// Prints each file's messages as it ends, and then a summary. False if any file failed.
bool EncodeFiles(const Switches& switches);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_BATCH_BATCH_H_
