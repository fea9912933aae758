// A caller that changes a field of cinfo while its picture is under way.
#ifndef EXACTDCT_TESTS_LIBJPEG_HOOK_MEDDLING_H_
#define EXACTDCT_TESTS_LIBJPEG_HOOK_MEDDLING_H_

#include "tests/libjpeg/hook/scenario.h"

namespace support {

enum class Outcome { kLeftToLibjpeg, kError, kRightPicture, kCorrupt };

// Under the hook, with one of some changes, just before that call of the progress monitor. The
// picture is right if it decodes with no warning to the coefficients of the undisturbed one.
Outcome Meddle(const Scenario& scenario, size_t change, size_t moment);

}  // namespace support

#endif  // EXACTDCT_TESTS_LIBJPEG_HOOK_MEDDLING_H_
