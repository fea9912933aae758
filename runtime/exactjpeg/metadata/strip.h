// What -strip keeps.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_

#include <string>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

// Leaves only what a picture needs to look right: orientation, colour profile and pixel shape,
// and of any JFIF and Adobe markers, what they say of the colour space.
void Strip(Metadata& metadata, bool is_rgb, const std::string& name);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_
