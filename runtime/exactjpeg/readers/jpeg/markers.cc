#include "runtime/exactjpeg/readers/jpeg/markers.h"

#include <algorithm>
#include <set>

#include "runtime/exactjpeg/metadata/exif.h"
#include "runtime/exactjpeg/metadata/mpf.h"
#include "runtime/exactjpeg/readers/jpeg/gain_map.h"

namespace exactjpeg {
namespace {

constexpr Label kAviLabel = {kApp0, "AVI1"};
constexpr Label kSpiffLabel = {kApp0 + 8, {"SPIFF\0", 6}};
constexpr Label kArotLabel = {kApp0 + 10, {"AROT\0", 5}};  // Apple's; it seems to index the scan
constexpr Label kBoxLabel = {kApp0 + 11, "JP"};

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

// The first MPF marker, if it finds each of its pictures in the trailer, and else null.
const Marker* FindTrueIndex(const JpegFile& file, std::string_view trailer) {
  const auto marker = std::ranges::find_if(file.markers, Having(kMpfLabel));
  if (marker == file.markers.end()) return nullptr;
  const auto pictures = ReadIndex(*marker, file.coded.size());
  const auto is_there = [&](const IndexedPicture& picture) {
    return Slice(trailer, picture.offset).starts_with(kStartMarker);
  };
  return pictures && std::ranges::all_of(*pictures, is_there) ? &*marker : nullptr;
}

// The name of a marker that depends on the coded bytes or on where they lie, or else null.
const char* NameIfMadeFalse(const Marker& marker, const std::set<uint32_t>& signed_boxes,
                            const Marker* index) {
  if (marker.Is(kMpfLabel) && &marker != index) return "MPF index";
  if (marker.Is(kIsoGainMapLabel) && index == nullptr) return "ISO gain map marker";
  if (marker.Is(kSpiffLabel)) return "SPIFF header";
  if (!marker.Is(kBoxLabel) || BoxType(marker).size() < 4) return nullptr;
  if (BoxType(marker) != "jumb") return "JPEG XT extension";
  return signed_boxes.contains(BoxNumber(marker)) ? "C2PA signature" : nullptr;
}

// The encoder writes its own JFIF marker, so a thumbnail moves to the extension that follows it.
void UseJfif(std::string_view jfif, Metadata& metadata) {
  if (const auto density = DensityIn(jfif)) metadata.density = *density;
  if (BigEndian(jfif, 12, 1) * BigEndian(jfif, 13, 1) == 0) {
    if (!IsPadding(Slice(jfif, 14))) metadata.whole_jfif = jfif;
  } else {
    constexpr char kRgbThumbnail = 0x13;
    metadata.markers.push_back(Labelled(kJfxxLabel, kRgbThumbnail + std::string(jfif.substr(12))));
  }
}

// AFCP, a trailer for IPTC, ends with a label, its own offset from the start of the file, and a
// sum. Returns how much of `trailer` is left without it: all if there is none, and none if it is
// astray.
size_t SizeWithoutAfcp(std::string_view trailer, size_t trailer_offset) {
  if (trailer.size() < 12) return trailer.size();
  const std::string_view ending = trailer.substr(trailer.size() - 12), label = ending.substr(0, 4);
  if (label != "AXS!" && label != "AXS*") return trailer.size();
  const size_t offset = label == "AXS!" ? BigEndian(ending, 4, 4) : LittleEndian(ending, 4, 4);
  const size_t start = offset - std::min(offset, trailer_offset);
  return Slice(trailer, start).starts_with(label) ? start : 0;
}

Bytes CarryTrailer(const JpegFile& file, const ReadOptions& options) {
  const std::string_view trailer = View(file.trailer);
  if (options.strip) return StrippedTrailer(file, options);
  if (trailer.empty()) return {};
  for (const Exif& exif : FindExif(file.markers)) {
    if (!PointsAtPreview(exif, trailer, file.coded.size())) continue;
    Warn(file.input_name,
         "its maker note or Exif points at a preview after the picture; the preview is kept, but "
         "re-encoding makes that offset false");
  }
  const std::string_view kept = trailer.substr(0, SizeWithoutAfcp(trailer, file.coded.size()));
  if (kept.size() < trailer.size()) {
    Warn(file.name, "its AFCP trailer is left out: re-encoding makes it false");
  }
  return {BytesOf(kept), BytesOf(kept) + kept.size()};
}

}  // namespace

Metadata CarryMetadata(const JpegFile& file, const ReadOptions& options, Recoding recoding) {
  const std::string& name = file.input_name;
  const std::set<uint32_t> signed_boxes = FindSignedBoxes(file.markers);
  Metadata metadata;
  metadata.trailer = CarryTrailer(file, options);
  metadata.trailer_offset = file.coded.size();
  const Marker* const index = FindTrueIndex(file, View(metadata.trailer));
  for (const Marker& marker : file.markers) {
    if (const char* what = NameIfMadeFalse(marker, signed_boxes, index)) {
      const char* why = marker.Is(kMpfLabel) ? "it does not match the pictures that follow"
                                             : "re-encoding makes it false";
      options.LeaveOut(name, std::string("its ") + what + " is left out: " + why);
    } else if (marker.Is(kArotLabel) && recoding != Recoding::kNone) {
      if (!options.strip) Note(name + ": its AROT marker is left out: re-encoding makes it false");
    } else if (recoding != Recoding::kFromPixels && marker.offset < file.first_scan &&
               (marker.Is(kJfifLabel) || marker.Is(kAdobeLabel))) {
      metadata.markers.push_back(marker);
    } else if (marker.Is(kJfifLabel)) {
      const auto kept = std::ranges::find_if(metadata.markers, Having(kJfifLabel));
      if (kept != metadata.markers.end() && kept->data != marker.data && !options.strip) {
        Note(name + ": a second JFIF marker, after a scan, is left out");
      }
      UseJfif(marker.data, metadata);
    } else if (!marker.Is(kAdobeLabel)) {  // which says how libjpeg must decode
      std::string& data = metadata.markers.emplace_back(marker).data;
      if (marker.Is(kAviLabel) && data.size() >= 14) {
        data.replace(6, 8, 8, '\0');  // the field's coded size becomes unknown
      }
    } else if (!IsPadding(Slice(marker.data, 12)) && !options.strip) {
      Note(name + ": the extra bytes in its Adobe marker, which no decoder reads, are left out");
    }
  }
  return metadata;
}

}  // namespace exactjpeg
