// The little of XMP that decides how a picture looks, or what belongs to it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_XMP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_XMP_H_

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

struct XmpNamespace {
  std::string_view prefix;  // the usual one
  std::string_view uri;
};

inline constexpr XmpNamespace kHdrgm = {"hdrgm", "http://ns.adobe.com/hdr-gain-map/1.0/"};
inline constexpr XmpNamespace kAppleHdr = {"HDRGainMap", "http://ns.apple.com/HDRGainMap/1.0/"};
inline constexpr XmpNamespace kApplePixels = {"apdi", "http://ns.apple.com/pixeldatainfo/1.0/"};
inline constexpr std::string_view kAppleGainMap = "urn:com:apple:photo:2020:aux:hdrgainmap";

// A new packet, made of chosen properties.
class XmpPacket {
 public:
  // Copies the properties of a namespace: those in `wanted`, or all if that is empty. Each stays an
  // attribute or an element, since some readers of gain maps know only the one. One that is neither
  // text nor a list of texts could hold anything, and gets a warning under `name`.
  void Copy(std::string_view xmp, const XmpNamespace& space,
            const std::set<std::string_view>& wanted, const std::string& name);

  // Says, as Ultra HDR does, that a gain map of this size follows the picture.
  void ListGainMap(size_t size);

  // Adds nothing if it is empty.
  void AppendTo(std::vector<Marker>& markers) const;

 private:
  void Declare(const XmpNamespace& space);

  std::string attributes_;
  std::string elements_;
};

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
