#include "runtime/exactjpeg/metadata/strip.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/exif.h"
#include "runtime/exactjpeg/metadata/mpf.h"
#include "runtime/exactjpeg/metadata/packing.h"
#include "runtime/exactjpeg/metadata/xmp.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

// After its label, a piece of a profile has its own number and the count of pieces.
constexpr size_t kNumberAt = kIccLabel.text.size();
uint32_t NumberOf(const Marker& piece) { return BigEndian(piece.data, kNumberAt, 1); }
uint32_t CountOf(const Marker& piece) { return BigEndian(piece.data, kNumberAt + 1, 1); }
std::string_view PartIn(const Marker& piece) { return Slice(piece.data, kNumberAt + 2); }
bool HasIccHeader(const Marker& piece) { return Slice(PartIn(piece), 36, 4) == "acsp"; }

// Leaves one whole profile, since anything may hide in other pieces or past the profile's end.
void DropSurplus(std::vector<Marker>& pieces, const std::string& name) {
  auto first = std::ranges::find_if(pieces, HasIccHeader);
  const bool has_header = first != pieces.end();
  if (!has_header) first = std::ranges::find(pieces, 1U, NumberOf);
  if (first == pieces.end()) return pieces.clear();

  std::string profile(PartIn(*first));
  const size_t size = has_header ? std::max(BigEndian(profile, 0, 4), 128U) : SIZE_MAX;
  size_t used = 1;
  for (; used < CountOf(*first) && profile.size() < size; ++used) {
    const auto is_next = [&](const Marker& piece) {
      return NumberOf(piece) == NumberOf(*first) + used && CountOf(piece) == CountOf(*first);
    };
    // Of two with one number, the true one ends the profile, or is as long as the first piece.
    const size_t usual_size =
        used + 1 == CountOf(*first) ? size - profile.size() : PartIn(*first).size();
    auto next = std::ranges::find_if(pieces, [&](const Marker& piece) {
      return is_next(piece) && PartIn(piece).size() == usual_size;
    });
    if (next == pieces.end()) next = std::ranges::find_if(pieces, is_next);
    if (next == pieces.end()) {
      if (has_header) Warn(name, "its ICC profile lacks a piece, and is left out");
      return pieces.clear();
    }
    profile += PartIn(*next);
  }
  if (used < pieces.size() || profile.size() > size) SetIccProfile(pieces, Slice(profile, 0, size));
}

// The first Exif that speaks of it decides, as in a viewer. If it says "unknown", XMP does.
uint32_t FindOrientation(const std::vector<Exif>& exifs, const std::vector<Marker>& markers) {
  std::optional<uint32_t> stated;
  for (const Exif& exif : exifs) {
    if (!stated) stated = OrientationOf(exif.tiff);
  }
  if (stated && *stated >= 1 && *stated <= 8) return *stated;
  return OrientationInXmp(FindXmp(markers)).value_or(1);
}

// The marker that libjpeg goes by, cut to the part that it reads.
std::optional<Marker> LastWhole(const std::vector<Marker>& markers, const Label& label,
                                size_t size) {
  std::optional<Marker> last;
  for (const Marker& marker : markers) {
    if (marker.Is(label) && marker.data.size() >= size) {
      last = {marker.code, marker.data.substr(0, size)};
    }
  }
  return last;
}

// FFmpeg takes these to mean limited range, tall pixels and, if a comment only starts so, an
// upside-down picture.
std::vector<Marker> DecodersComments(const std::vector<Marker>& markers) {
  constexpr std::string_view kFlipped = "Metasoft MJPEG Codec";
  std::vector<Marker> kept;
  for (const std::string_view text : {{"CS=ITU601"}, {"MULTISCOPE II"}, kFlipped}) {
    const auto says_it = [&](const Marker& marker) {
      if (!marker.Is({kComment, text})) return false;
      const std::string_view rest = Slice(marker.data, text.size());
      return rest.empty() || rest[0] == '\0' || rest == "\n" || text == kFlipped;
    };
    const auto found = std::ranges::find_if(markers, says_it);
    if (found == markers.end()) continue;
    kept.push_back({kComment, std::string(text).append(found->data == text ? 0 : 1, '\0')});
  }
  return kept;
}

std::string FindProfile(const std::vector<Exif>& exifs) {
  for (const Exif& exif : exifs) {
    if (auto profile = ProfileOfExif(exif.tiff)) return std::move(*profile);
  }
  return "";
}

// The markers other than Exif that -except keeps. `map` is the gain map, or empty.
std::vector<Marker> Exceptions(const std::vector<Marker>& markers, const Keeps& keeps,
                               std::string_view map, const std::string& name) {
  const std::string xmp = keeps.copyright || !map.empty() ? FindXmp(markers) : "";
  XmpPacket packet;
  if (keeps.copyright) {
    packet.Copy(xmp, {"dc", "http://purl.org/dc/elements/1.1/"}, {"creator", "rights"}, name);
    packet.Copy(xmp, {"xmpRights", "http://ns.adobe.com/xap/1.0/rights/"}, {}, name);
  }
  if (Contains(map, kHdrgm.uri)) packet.ListGainMap(map.size());
  if (Contains(map, kAppleGainMap)) packet.Copy(xmp, kAppleHdr, {}, name);
  std::vector<Marker> kept;
  packet.AppendTo(kept);
  if (Contains(map, kIsoGainMapLabel.text)) kept.push_back(IsoVersionMarker());
  AppendIptc(kept, KeptPhotoshopBlocks(markers, keeps));
  for (const Marker& marker : markers) {
    if (keeps.copyright && marker.code == kComment && IsCredit(marker.data)) kept.push_back(marker);
  }
  return kept;
}

}  // namespace

bool IsCredit(std::string_view comment) {
  const std::string start = Lowercase(Slice(comment, 0, 9));
  return start == "copyright" || start.starts_with("author:") || start.starts_with("author (");
}

void Strip(Metadata& metadata, const Keeps& keeps, bool is_rgb, const std::string& name) {
  std::vector<Marker>& markers = metadata.markers;
  if (!keeps.hdr) metadata.trailer.clear();
  const std::string_view map = View(metadata.trailer);
  const std::vector<Exif> exifs = FindExif(markers);
  const std::optional<Marker> exif =
      StrippedExif(exifs, FindOrientation(exifs, markers),
                   {keeps.copyright, keeps.dpi, Contains(map, kAppleGainMap)}, name);
  const std::vector<Marker> exceptions = Exceptions(markers, keeps, map, name);
  const std::optional<Marker> jfif = LastWhole(markers, kJfifLabel, JfifMarker({}).data.size());
  const std::optional<Marker> adobe =
      LastWhole(markers, kAdobeLabel, AdobeMarker(false).data.size());
  const std::vector<Marker> comments = DecodersComments(markers);
  if (jfif) metadata.density = DensityIn(jfif->data).value_or(Density{});
  if (!keeps.dpi) metadata.density = PixelShape(metadata.density.x, metadata.density.y);
  std::erase_if(markers, [](const Marker& marker) { return !marker.Is(kIccLabel); });
  DropSurplus(markers, name);
  if (markers.empty() && is_rgb) SetIccProfile(markers, FindProfile(exifs));
  markers.insert(markers.begin(), exceptions.begin(), exceptions.end());
  if (exif) markers.insert(markers.begin(), *exif);
  if (jfif) markers.insert(markers.begin(), JfifMarker(metadata.density));
  if (adobe) markers.push_back(*adobe);
  markers.insert(markers.end(), comments.begin(), comments.end());
  metadata.whole_jfif.clear();
  if (!map.empty()) IndexTrailer(metadata);
}

}  // namespace exactjpeg
