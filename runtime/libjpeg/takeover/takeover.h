// Puts our encoder in the place of libjpeg's stages, from the caller's rows to the scans' bytes.
// libjpeg still checks the parameters, counts its passes and writes the markers.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TAKEOVER_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TAKEOVER_H_

#include "runtime/libjpeg/hook/hook.h"
#include "runtime/libjpeg/takeover/transcode.h"

namespace exactdct::JPEG_ABI {

// If not, libjpeg's entropy coder stays. That includes a picture whose worst case might run out of
// memory, where libjpeg has all that it needs already.
bool CanTakeOver(j_compress_ptr cinfo);

// After jpeg_start_compress. The hook's plans must give zigzag order.
void TakeOverSamples(j_compress_ptr cinfo, Hook& hook);

// Just before the first pass. libjpeg lets more through than JPEG allows, such as the wild values
// of a damaged file, and then keeps its own stages.
void TakeOverCoefficients(j_compress_ptr cinfo, Hook& hook, const CoefficientArrays& arrays);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TAKEOVER_H_
