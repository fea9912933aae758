// What -strip keeps.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_

#include <string>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

// -except's list.
struct Keeps {
  bool copyright = false;  // and the author
  bool dpi = false;
  bool hdr = false;  // then the trailer that Strip gets is the gain map, or empty

  bool operator==(const Keeps&) const = default;
};

// Leaves only what a picture needs to look right: orientation, colour profile and pixel shape,
// and of any JFIF and Adobe markers, what they say of the colour space. What it `keeps` besides
// stays in each form that holds it, in markers that are made anew.
void Strip(Metadata& metadata, const Keeps& keeps, bool is_rgb, const std::string& name);

// Whether a comment, such as "Author: name", gives the author or the copyright.
bool IsCredit(std::string_view comment);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_STRIP_H_
