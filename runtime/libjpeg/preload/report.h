// A program that knows nothing of exactdct has no status to read, so these write to stderr. Each
// line is written once in a process.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_

#include "exactdct.h"
#include "runtime/library/plan.h"

namespace exactdct {

void WarnOnce(exactdct_status status);

// Only under EXACTDCT_VERBOSE.
void SayActive(Target target);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_
