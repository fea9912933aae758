// Packs XMP, IPTC and comments of any size into markers.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PACKING_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PACKING_H_

#include <string_view>
#include <vector>

#include "runtime/exactjpeg/metadata/strip.h"

namespace exactjpeg {

// A packet of one description. Each attribute starts with a space.
std::string XmpDescription(const std::string& attributes, const std::string& elements);

// A packet that is too large for one marker becomes extended XMP.
void AppendXmp(std::vector<Marker>& markers, std::string_view packet);

// `data` is Photoshop's resource blocks, or bare IPTC records, which get a block.
void AppendIptc(std::vector<Marker>& markers, std::string_view data);

// Of the resource blocks in these markers: the resolution, and IPTC's by-line and copyright notice.
std::string KeptPhotoshopBlocks(const std::vector<Marker>& markers, const Keeps& keeps);

void AppendComment(std::vector<Marker>& markers, std::string_view utf8);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PACKING_H_
