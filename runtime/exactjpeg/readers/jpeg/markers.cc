#include "runtime/exactjpeg/readers/jpeg/markers.h"

#include <set>

namespace exactjpeg {
namespace {

constexpr Label kJfifLabel = {kApp0, {"JFIF\0", 5}};
constexpr Label kAviLabel = {kApp0, "AVI1"};
constexpr Label kMpfLabel = {kApp0 + 2, {"MPF\0", 4}};
constexpr Label kGainMapLabel = {kApp0 + 2, "urn:iso:std:iso:ts:21496:-1"};
constexpr Label kSpiffLabel = {kApp0 + 8, {"SPIFF\0", 6}};
constexpr Label kBoxLabel = {kApp0 + 11, "JP"};
constexpr Label kAdobeLabel = {kApp0 + 14, "Adobe"};

// Each piece of a box starts with "JP", the box's number in 2 bytes, its own in 4, the box's length
// in 4 and its type in 4. In JUMBF, the first piece goes on with a box that describes the content.
uint32_t BoxNumber(const Marker& piece) { return BigEndian(piece.data, 2, 2); }
std::string_view BoxType(const Marker& piece) { return Slice(piece.data, 12, 4); }

std::set<uint32_t> FindSignedBoxes(const std::vector<Marker>& markers) {
  std::set<uint32_t> numbers;
  for (const Marker& marker : markers) {
    if (marker.Is(kBoxLabel) && Slice(marker.data, 20, 16).find("jumdc2pa") != std::string::npos) {
      numbers.insert(BoxNumber(marker));
    }
  }
  return numbers;
}

// The name of a marker that depends on the coded bytes or on where they lie, or else null.
const char* NameIfMadeFalse(const Marker& marker, const std::set<uint32_t>& signed_boxes) {
  if (marker.Is(kMpfLabel)) return "MPF index";
  if (marker.Is(kGainMapLabel)) return "ISO gain map marker";
  if (marker.Is(kSpiffLabel)) return "SPIFF header";
  if (!marker.Is(kBoxLabel) || BoxType(marker).size() < 4) return nullptr;
  if (BoxType(marker) != "jumb") return "JPEG XT extension";
  return signed_boxes.contains(BoxNumber(marker)) ? "C2PA signature" : nullptr;
}

// The encoder writes its own JFIF marker, so a thumbnail moves to the extension that follows it.
void UseJfif(std::string_view jfif, Metadata& metadata) {
  const Density density = {static_cast<uint8_t>(BigEndian(jfif, 7, 1)),
                           static_cast<uint16_t>(BigEndian(jfif, 8, 2)),
                           static_cast<uint16_t>(BigEndian(jfif, 10, 2))};
  if (density.x != 0 && density.y != 0) metadata.density = density;
  if (BigEndian(jfif, 12, 2) != 0 || !IsPadding(Slice(jfif, 14))) {
    constexpr char kRgbThumbnail = 0x13;
    metadata.markers.push_back(Labelled(kJfxxLabel, kRgbThumbnail + std::string(jfif.substr(12))));
  }
}

}  // namespace

Appendices FindAppendices(const std::vector<Marker>& markers) {
  constexpr std::string_view kContainer = "http://ns.google.com/photos/1.0/container/";
  Appendices appendices;
  for (const Marker& marker : markers) {
    if (marker.Is(kMpfLabel)) appendices.indexed_by_mpf = true;
    if (marker.Is(kXmpLabel) && marker.data.find(kContainer) != std::string::npos) {
      appendices.listed_in_xmp = true;
    }
  }
  return appendices;
}

Metadata CarryMarkers(std::vector<Marker> markers, const std::string& name,
                      const ReadOptions& options) {
  const std::set<uint32_t> signed_boxes = FindSignedBoxes(markers);
  Metadata metadata;
  for (Marker& marker : markers) {
    if (marker.Is(kAviLabel) && marker.data.size() >= 14) {
      marker.data.replace(6, 8, 8, '\0');  // the field's coded size becomes unknown
    }
    if (const char* what = NameIfMadeFalse(marker, signed_boxes)) {
      options.LeaveOut(name,
                       std::string("its ") + what + " is left out: re-encoding makes it false");
    } else if (marker.Is(kJfifLabel)) {
      UseJfif(marker.data, metadata);
    } else if (!marker.Is(kAdobeLabel)) {  // which says how libjpeg must decode
      metadata.markers.push_back(std::move(marker));
    } else if (!IsPadding(Slice(marker.data, 12))) {
      options.LeaveOut(name, "extra data in its Adobe marker is left out");
    }
  }
  return metadata;
}

}  // namespace exactjpeg
