// A program that knows nothing of exactdct passes no options and reads no status, so these use the
// environment and stderr. Each line is written once in a process.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_

#include "exactdct.h"
#include "runtime/libjpeg/hook/web_outcome.h"
#include "runtime/library/plan.h"

namespace exactdct {

// An unknown value of EXACTDCT_MODE gets a warning, and counts as none.
bool IsWebMode();

void WarnOnce(exactdct_status status);

// Only under EXACTDCT_VERBOSE.
void SayActive(Target target, WebOutcome web);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_REPORT_H_
