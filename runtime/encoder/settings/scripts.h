// The scans of a file: our own scripts, and the check of a caller's.
#ifndef EXACTDCT_RUNTIME_ENCODER_SETTINGS_SCRIPTS_H_
#define EXACTDCT_RUNTIME_ENCODER_SETTINGS_SCRIPTS_H_

#include <span>

#include "exactdct_encode.h"
#include "runtime/encoder/frame.h"

namespace exactdct {

// For a frame of which only the size, the colour space and the components' sampling are known.
std::span<const Scan> OneScan(const Frame& frame);
std::span<const Scan> UsualProgression(const Frame& frame);  // jpeg_simple_progression's
std::span<const Scan> ShortProgression(const Frame& frame);

// The first scan tells.
bool IsProgressive(const exactdct_scan& first);

// By libjpeg's rules. They let a progressive script leave out AC coefficients and lower bits.
bool IsScript(std::span<const exactdct_scan> scans, size_t components, int precision);

// For a scan of such a script.
Scan ScanOf(const exactdct_scan& scan);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_SCRIPTS_H_
