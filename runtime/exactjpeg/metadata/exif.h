// The little of Exif that decides how a picture looks, or that depends on where its bytes lie.
// `tiff` is Exif without its JPEG label.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/metadata/strip.h"

namespace exactjpeg {

struct Exif {
  std::string tiff;
  size_t offset;  // in the input
};

// In order. A marker with no TIFF header goes on where the one before it ended.
std::vector<Exif> FindExif(const std::vector<Marker>& markers);

// 1 is upright as stored.
std::optional<uint32_t> OrientationOf(std::string_view tiff);

// A new Exif marker with the orientation, unless that is upright, and the fields that it `keeps`:
// for hdr, the headroom in Apple's maker note. Nothing, if it would be empty.
std::optional<Marker> StrippedExif(const std::vector<Exif>& exifs, uint32_t orientation,
                                   const Keeps& keeps, const std::string& name);

inline std::optional<Marker> OrientationAlone(uint32_t orientation) {
  return StrippedExif({}, orientation, {}, "");
}

// Cameras describe Adobe RGB in Exif, and embed no profile. It is empty for sRGB.
std::optional<std::string> ProfileOfExif(std::string_view tiff);

// Whether it has the offset of a JPEG in `trailer`, which starts at `trailer_offset` in the input.
bool PointsAtPreview(const Exif& exif, std::string_view trailer, size_t trailer_offset);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_EXIF_H_
