#include "runtime/exactjpeg/metadata/exif.h"

#include <algorithm>
#include <cmath>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/profile.h"
#include "runtime/exactjpeg/metadata/tiff.h"

namespace exactjpeg {
namespace {

constexpr uint32_t kOrientationTag = 0x112;
constexpr uint32_t kWhitePointTag = 0x13e;
constexpr uint32_t kPrimariesTag = 0x13f;
constexpr uint32_t kJpegOffsetTag = 0x201;
constexpr uint32_t kExifDirectoryTag = 0x8769;
constexpr uint32_t kMakerNoteTag = 0x927c;
constexpr uint32_t kColourSpaceTag = 0xa001;
constexpr uint32_t kInteropDirectoryTag = 0xa005;
constexpr uint32_t kGammaTag = 0xa500;
constexpr uint32_t kInteropIndexTag = 1;

// The label's last byte is only padding, and some cameras write 0xff there.
constexpr Label kAnyExifLabel = {kExifLabel.code, kExifLabel.text.substr(0, 5)};

bool HasTiffHeader(std::string_view data) {
  return data.starts_with({"II*\0", 4}) || data.starts_with({"MM\0*", 4});
}

// Two whole markers make it unlikely that other data passes for a JPEG. Minolta and Sony overwrite
// the first byte.
bool StartsPreview(std::string_view data) {
  return Slice(data, 1, 2) == "\xd8\xff" && BigEndian(data, 3, 1) >= 0xc0 &&
         BigEndian(data, 4, 2) >= 2 && BigEndian(data, 4 + BigEndian(data, 4, 2), 2) >= 0xffc0;
}

// Apple's note has a label, a version and "MM", and counts offsets from its own start. Two of its
// fields say how much brighter a gain map makes the picture.
std::string AppleHeadroomNote(std::string_view tiff) {
  constexpr std::string_view kStart("Apple iOS\0\0\1MM", 14);
  const Tiff exif(tiff);
  const uint32_t details = exif.Value(exif.FirstDirectory(), kExifDirectoryTag);
  const std::string_view note = Slice(tiff, exif.Value(details, kMakerNoteTag));
  std::vector<TiffField> fields;
  for (const uint32_t tag : {0x21U, 0x30U}) {
    const auto field = Tiff(note).Copy(kStart.size(), tag);
    if (note.starts_with(kStart) && field && field->value.size() <= 8) fields.push_back(*field);
  }
  return fields.empty() ? "" : std::string(kStart) + Tiff::Directory(fields, kStart.size());
}

}  // namespace

std::vector<Exif> FindExif(const std::vector<Marker>& markers) {
  std::vector<Exif> found;
  for (const Marker& marker : markers) {
    if (!marker.Is(kAnyExifLabel)) continue;
    std::string_view data = Slice(marker.data, kExifLabel.text.size());
    // Some writers add a label to Exif that has one already.
    if (data.starts_with(kExifLabel.text)) data.remove_prefix(kExifLabel.text.size());
    if (found.empty() || HasTiffHeader(data)) {
      found.push_back({"", marker.offset + marker.data.size() - data.size()});
    }
    found.back().tiff += data;
  }
  return found;
}

std::optional<uint32_t> OrientationOf(std::string_view tiff) {
  const Tiff fields(tiff);
  if (!fields.Find(fields.FirstDirectory(), kOrientationTag)) return std::nullopt;
  return fields.Value(fields.FirstDirectory(), kOrientationTag);
}

std::optional<Marker> StrippedExif(const std::vector<Exif>& exifs, uint32_t orientation,
                                   const Keeps& keeps, const std::string& name) {
  constexpr uint32_t kXResolution = 0x11a, kYResolution = 0x11b, kResolutionUnit = 0x128;
  constexpr uint32_t kArtist = 0x13b, kCopyright = 0x8298, kWindowsAuthor = 0x9c9d;
  std::vector<TiffField> fields;
  if (orientation >= 2 && orientation <= 8) {
    fields.push_back({kOrientationTag, Tiff::kShortType, 1, ToBigEndian(orientation, 2)});
  }
  for (const uint32_t tag :
       {kXResolution, kYResolution, kResolutionUnit, kArtist, kCopyright, kWindowsAuthor}) {
    if (!(tag <= kResolutionUnit ? keeps.dpi : keeps.copyright)) continue;
    for (const Exif& exif : exifs) {
      const Tiff old(exif.tiff);
      const std::optional<TiffField> field = old.Copy(old.FirstDirectory(), tag);
      if (!field || IsPadding(field->value)) continue;  // cameras leave room for a name
      fields.push_back(*field);
      break;
    }
  }
  std::string details;
  if (const std::string note = keeps.hdr && !exifs.empty() ? AppleHeadroomNote(exifs[0].tiff) : "";
      !note.empty()) {
    fields.push_back({kExifDirectoryTag, Tiff::kLongType, 1, ""});
    const size_t offset = Tiff::kHeader.size() + Tiff::Directory(fields, 0).size();
    fields.back().value = ToBigEndian(offset, 4);
    details = Tiff::Directory(
        {{kMakerNoteTag, Tiff::kUndefinedType, static_cast<uint32_t>(note.size()), note}}, offset);
  }
  if (fields.empty()) return std::nullopt;
  std::ranges::sort(fields, {}, &TiffField::tag);
  Marker marker = Labelled(kExifLabel, Tiff::kHeader);
  marker.data += Tiff::Directory(fields, Tiff::kHeader.size()) + details;
  if (marker.data.size() > kMaxMarkerSize) {
    throw Error(name, "the Exif fields that -except keeps are too large for JPEG");
  }
  return marker;
}

// DCF's way is a ColorSpace of "uncalibrated" with the index R03, the primaries and the gamma.
// Editors lose one or another of these, and some cameras write a ColorSpace of 2 instead. Primaries
// alone prove nothing: viewers take such a file as sRGB.
std::optional<std::string> ProfileOfExif(std::string_view tiff) {
  constexpr uint32_t kSrgb = 1, kAdobeRgb = 2, kUncalibrated = 0xffff;
  const Tiff fields(tiff);
  const uint32_t first = fields.FirstDirectory();
  const uint32_t directory = fields.Value(first, kExifDirectoryTag);
  const uint32_t space = fields.Value(directory, kColourSpaceTag);
  if (space == kSrgb) return "";

  const auto point = [&](uint32_t tag, uint64_t n) {
    return Chromaticity{fields.Fraction(first, tag, 2 * n), fields.Fraction(first, tag, 2 * n + 1)};
  };
  const Primaries primaries = {fields.Find(first, kWhitePointTag) ? point(kWhitePointTag, 0) : kD65,
                               point(kPrimariesTag, 0), point(kPrimariesTag, 1),
                               point(kPrimariesTag, 2)};
  Curve curve = {fields.Fraction(directory, kGammaTag, 0)};
  if (!IsPlausible(curve)) curve = {2.2};
  const auto index = fields.Find(fields.Value(directory, kInteropDirectoryTag), kInteropIndexTag);
  const bool is_adobe = space == kAdobeRgb || (index && Slice(tiff, *index + 8, 3) == "R03");
  if (!is_adobe && space != kUncalibrated) return std::nullopt;
  if (is_adobe || (Near(primaries, kAdobeRgbPrimaries) && std::abs(curve.exponent - 2.2) < 0.005)) {
    return MakeProfile(kAdobeRgbPrimaries, kAdobeRgbCurve);
  }
  if (!IsPlausible(primaries)) return std::nullopt;
  return MakeProfile(primaries, curve);
}

// Each maker lays out its note in its own way, so any four bytes of it may be the offset.
bool PointsAtPreview(const Exif& exif, std::string_view trailer, size_t trailer_offset) {
  constexpr size_t kSonyHeaderSize = 32;
  const auto has_preview = [&](uint64_t offset) {
    if (offset < trailer_offset) return false;
    const std::string_view data = Slice(trailer, offset - trailer_offset);
    return StartsPreview(data) || StartsPreview(Slice(data, kSonyHeaderSize));
  };
  const Tiff fields(exif.tiff);
  uint32_t directory = fields.FirstDirectory();
  const uint32_t details = fields.Value(directory, kExifDirectoryTag);
  for (int count = 0; count < 3 && directory != 0; ++count) {  // picture, thumbnail and preview
    if (has_preview(exif.offset + fields.Value(directory, kJpegOffsetTag))) return true;
    directory = fields.NextDirectory(directory);
  }

  const uint64_t start = fields.Value(details, kMakerNoteTag);
  const std::string_view note = Slice(exif.tiff, start, fields.Count(details, kMakerNoteTag));
  // Offsets count from the file, the TIFF header, the note, or Nikon's header within the note.
  const uint64_t origins[] = {0, exif.offset, exif.offset + start, exif.offset + start + 10};
  for (size_t at = 0; at + 4 <= note.size(); ++at) {
    for (const uint64_t origin : origins) {
      if (has_preview(origin + BigEndian(note, at, 4)) ||
          has_preview(origin + LittleEndian(note, at, 4))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace exactjpeg
