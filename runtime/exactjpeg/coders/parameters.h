// Turns switches into libjpeg's parameters, with cjpeg's results.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_PARAMETERS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_PARAMETERS_H_

#include "runtime/exactjpeg/coders/choices.h"

namespace exactjpeg {

// Calls libjpeg, so it belongs inside Trap::Run.
void SetParameters(const Switches& switches, const Picture& picture, const Divisors& divisors,
                   jpeg_compress_struct& cinfo);

// libjpeg's current error, laid at the door of the switch or file that caused it.
Error ExplainJpegError(const Switches& switches, const Picture& picture, j_common_ptr cinfo);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_PARAMETERS_H_
