// A started cinfo's parameters, in the encoder's terms.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_PARAMETERS_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_PARAMETERS_H_

#include <optional>

#include "runtime/encoder/encoder.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct::JPEG_ABI {

// Whether the encoder can make every scan. libjpeg checks some things only as it reaches a scan,
// and is left to report those.
bool IsHuffmanFrame(j_compress_ptr cinfo);

// Nothing for an unknown space, or one that no file should have.
std::optional<ColourSpace> SpaceOf(J_COLOR_SPACE space);

// With neither plans nor scans.
Frame FrameOf(j_compress_ptr cinfo);
Scan ScanOf(j_compress_ptr cinfo, size_t index);

// Nothing if the input is raw, or needs a colour conversion or smoothing that we do not have.
std::optional<PixelFormat> FormatOf(j_compress_ptr cinfo);

// The table is then not yet sent.
void SetTable(j_compress_ptr cinfo, JHUFF_TBL*& theirs, const HuffmanTable& ours);

// Puts the encoder's scan in the place of the one that libjpeg has selected from the caller's
// script. These are the fields that its marker writer reads, and that it sets anew for each scan.
void SelectScan(j_compress_ptr cinfo, const Encoder& encoder);

// Whether the headers that libjpeg writes now describe the encoder's scan. They would not after a
// caller's late change. The height is left to the caller, who may mend it in the file afterwards.
bool HeadersFit(j_compress_ptr cinfo, const Encoder& encoder);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_PARAMETERS_H_
