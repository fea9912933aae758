// The little of Exif that decides how a picture looks. `tiff` is Exif without its JPEG label.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_

#include <optional>
#include <string_view>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

// 1, which is upright as stored, if none is stated.
uint32_t OrientationOf(std::string_view tiff);

// A new Exif marker that holds only the orientation. Nothing, if the picture is upright as stored.
std::optional<Marker> OrientationAlone(uint32_t orientation);

// Cameras mark Adobe RGB in Exif, and embed no profile.
bool SaysAdobeRgb(std::string_view tiff);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_
