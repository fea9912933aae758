#include "runtime/exactjpeg/readers/jpeg/gain_map.h"

#include <algorithm>

#include "runtime/exactjpeg/metadata/mpf.h"
#include "runtime/exactjpeg/metadata/xmp.h"

namespace exactjpeg {
namespace {

// The markers that say how to apply a gain map. The photograph's own, which a preview may copy,
// give only a version.
std::vector<Marker> GainParameters(const JpegFile& picture) {
  std::vector<Marker> parameters;
  if (const std::string xmp = FindXmp(picture.markers);
      Contains(xmp, "GainMapMax") || Contains(xmp, kAppleGainMap)) {
    XmpPacket packet;
    for (const XmpNamespace& space : {kHdrgm, kAppleHdr, kApplePixels}) {
      packet.Copy(xmp, space, {}, picture.name);
    }
    packet.AppendTo(parameters);
  }
  const auto iso = std::ranges::find_if(picture.markers, Having(kIsoGainMapLabel));
  if (iso != picture.markers.end() && iso->data.size() > IsoVersionMarker().data.size()) {
    parameters.push_back(*iso);
  }
  return parameters;
}

// Empty if the JPEG that starts `data` is no gain map.
Bytes StrippedGainMap(std::string_view data, const std::string& name, const ReadOptions& options) {
  InputFile input(name, data);
  JpegFile picture;
  try {
    picture = ReadJpegFile(input, options, name);
  } catch (const Error&) {
    return {};
  }
  const std::vector<Marker> parameters = GainParameters(picture);
  if (parameters.empty()) return {};
  Metadata metadata;
  metadata.markers = picture.markers;
  Strip(metadata, {}, false, name);
  metadata.markers.insert(metadata.markers.end(), parameters.begin(), parameters.end());
  Bytes jpeg = StartOfJpeg(metadata.markers);
  Append(jpeg, View(WithoutMarkers(picture)));
  return jpeg;
}

}  // namespace

Bytes StrippedTrailer(const JpegFile& file, const ReadOptions& options) {
  constexpr size_t kMaxTries = 8;  // a photograph has a few pictures, but an index may list 4000
  if (file.trailer.empty()) return {};
  std::vector<IndexedPicture> pictures;
  if (const auto index = std::ranges::find_if(file.markers, Having(kMpfLabel));
      index != file.markers.end()) {
    pictures = ReadIndex(*index, file.coded.size()).value_or(pictures);
  }
  pictures.resize(std::min(pictures.size(), kMaxTries));
  pictures.push_back({View(file.trailer).find(kStartMarker), 0});  // editors leave the index false
  std::optional<Log> ignored;  // a fault in a gain map that is dropped anyway is no loss
  if (!options.keeps.hdr) ignored.emplace(Strictness::kLenient);
  Bytes map;
  for (size_t i = 0; i < pictures.size() && map.empty(); ++i) {
    const std::string_view data = Slice(View(file.trailer), pictures[i].offset);
    if (data.starts_with(kStartMarker)) map = StrippedGainMap(data, file.name, options);
  }
  ignored.reset();
  if (!options.keeps.hdr && !map.empty()) {
    Note(file.input_name + ": its HDR gain map is left out; -except hdr keeps it");
  } else if (options.keeps.hdr && map.empty() && Contains(FindXmp(file.markers), kHdrgm.uri)) {
    Warn(file.input_name, "its HDR gain map is damaged or missing, and cannot be kept");
  }
  return options.keeps.hdr ? map : Bytes();
}

}  // namespace exactjpeg
