// The little of XMP that decides how a picture looks, or what belongs to it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_XMP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_XMP_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

// The text of each packet, and then extended XMP with its pieces in order.
std::string FindXmp(const std::vector<Marker>& markers);

// As in Exif.
std::optional<uint32_t> OrientationInXmp(std::string_view xmp);

// Whether it has a directory of the pictures or video that follow the JPEG.
bool HasContainer(std::string_view xmp);

// Whether it has that, or speaks of a gain map.
bool ListsTrailer(std::string_view xmp);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_XMP_H_
