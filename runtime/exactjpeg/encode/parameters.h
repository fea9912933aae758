// Turns switches into libjpeg's parameters, with cjpeg's results.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_PARAMETERS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_PARAMETERS_H_

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

// Calls libjpeg, so it belongs inside Trap::Run.
void SetParameters(const Switches& switches, const Picture& picture, jpeg_compress_struct& cinfo);

// libjpeg's current error, laid at the door of the switch or file that caused it.
Error ExplainJpegError(const Switches& switches, const Picture& picture, j_common_ptr cinfo);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_PARAMETERS_H_
