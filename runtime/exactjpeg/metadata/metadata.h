// What goes with the pixels, in the form that JPEG holds it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_METADATA_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_METADATA_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/bytes.h"

namespace exactjpeg {

inline constexpr std::string_view kStartMarker = "\xff\xd8";
inline constexpr uint8_t kApp0 = 0xe0;
inline constexpr uint8_t kComment = 0xfe;
inline constexpr size_t kMarkerHeaderSize = 4;  // 0xff, the code and the length
inline constexpr size_t kMaxMarkerSize = 65533;
inline constexpr size_t kMaxIccSize = 255 * (kMaxMarkerSize - 14);  // 255 markers less their labels

// A kind of marker: its code, and how its data starts.
struct Label {
  uint8_t code;
  std::string_view text;
};

inline constexpr Label kJfifLabel = {kApp0, {"JFIF\0", 5}};
inline constexpr Label kJfxxLabel = {kApp0, {"JFXX\0", 5}};
inline constexpr Label kExifLabel = {kApp0 + 1, {"Exif\0\0", 6}};
inline constexpr Label kXmpLabel = {kApp0 + 1, {"http://ns.adobe.com/xap/1.0/\0", 29}};
inline constexpr Label kExtendedXmpLabel = {kApp0 + 1,
                                            {"http://ns.adobe.com/xmp/extension/\0", 35}};
inline constexpr Label kIccLabel = {kApp0 + 2, {"ICC_PROFILE\0", 12}};
inline constexpr Label kMpfLabel = {kApp0 + 2, {"MPF\0", 4}};
inline constexpr Label kIsoGainMapLabel = {kApp0 + 2, "urn:iso:std:iso:ts:21496:-1"};
inline constexpr Label kAdobeLabel = {kApp0 + 14, "Adobe"};

// An APPn or COM marker, with at most kMaxMarkerSize bytes of data.
struct Marker {
  uint8_t code;
  std::string data;
  size_t offset = 0;  // of the data in an input JPEG

  bool Is(const Label& label) const { return code == label.code && data.starts_with(label.text); }
};

inline Marker Labelled(const Label& label, std::string_view rest) {
  return {label.code, std::string(label.text).append(rest)};
}

inline auto Having(const Label& label) {
  return [&label](const Marker& marker) { return marker.Is(label); };
}

// As in JFIF: unit 1 is the inch and 2 the centimetre. With 0, x and y give only a pixel's shape.
struct Density {
  uint8_t unit = 0;
  uint16_t x = 1;
  uint16_t y = 1;
};

// If either term is 0, which stands for unknown, pixels are square.
Density PixelShape(uint32_t x, uint32_t y);

// Nothing, if JFIF's 16 bits cannot hold it.
std::optional<Density> DensityPerMetre(uint32_t x, uint32_t y);

// Of a JFIF marker's data, unless a term is 0.
std::optional<Density> DensityIn(std::string_view jfif);

// As libjpeg writes them.
Marker JfifMarker(const Density& density);
Marker AdobeMarker(bool is_ycck);

// A photograph's promise of an ISO 21496-1 gain map: the label's end, and two versions of 0.
inline Marker IsoVersionMarker() { return Labelled(kIsoGainMapLabel, ToBigEndian(0, 5)); }

struct Metadata {
  Density density;
  std::string whole_jfif;  // the input's, if it ends in more than we write, as an iPhone's does
  std::vector<Marker> markers;  // in order; JFIF's and Adobe's only where coefficients are kept
  Bytes trailer;                // follows the end marker
  size_t trailer_offset = 0;    // in the input

  // The MPF marker, or null. A JPEG that has one cannot be sent before its size is known.
  const Marker* Index() const;
};

// The start marker, and these.
Bytes StartOfJpeg(const std::vector<Marker>& markers);

// Completes a JPEG that holds the markers.
void AppendTrailer(const Metadata& metadata, Bytes& jpeg);

// Takes the place of any other profile. At most kMaxIccSize bytes.
void SetIccProfile(std::vector<Marker>& markers, std::string_view profile);

// The JPEG that is about to be written.
struct OutputTraits {
  bool has_jfif;
  bool drops_colour;
  const Bytes& icc_profile;  // replaces the input's, unless it is empty
};

// The markers for that JPEG, JFIF's first. Warns, in the name of the input, of what it cannot hold.
std::vector<Marker> MarkersFor(const OutputTraits& output, const Metadata& metadata,
                               const std::string& name);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_METADATA_H_
