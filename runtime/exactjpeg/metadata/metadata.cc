#include "runtime/exactjpeg/metadata/metadata.h"

#include <algorithm>
#include <numeric>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/mpf.h"
#include "runtime/exactjpeg/metadata/profile.h"

namespace exactjpeg {
namespace {

// The first piece has its number and the count of pieces, and then the profile's header.
bool StartsGreyProfile(const Marker& marker) {
  return marker.Is(kIccLabel) && BigEndian(marker.data, kIccLabel.text.size(), 1) == 1 &&
         IsProfileFor(Slice(marker.data, kIccLabel.text.size() + 2), true);
}

}  // namespace

Density PixelShape(uint32_t x, uint32_t y) {
  if (x == 0 || y == 0) return {};
  const uint32_t common = std::gcd(x, y);
  const uint64_t larger = std::max<uint32_t>(std::max(x, y) / common, UINT16_MAX);
  const auto fit = [&](uint64_t term) {
    const uint64_t nearest = (term / common * UINT16_MAX + larger / 2) / larger;
    return static_cast<uint16_t>(std::max<uint64_t>(nearest, 1));
  };
  return {0, fit(x), fit(y)};
}

// Most densities are a whole number of dots an inch, rounded one way or the other to the metre.
std::optional<Density> DensityPerMetre(uint32_t x, uint32_t y) {
  if (x == 0 || y == 0) return Density{};
  constexpr uint64_t kInch = 254;  // in tenths of a millimetre
  const auto whole_per_inch = [](uint64_t dots) {
    return (dots * kInch + kInch) % 10000 < 2 * kInch;
  };
  const bool metric = x % 100 == 0 && y % 100 == 0 && !(whole_per_inch(x) && whole_per_inch(y));
  const uint64_t length = metric ? 100 : kInch;
  const uint64_t across = (x * length + 5000) / 10000;
  const uint64_t down = (y * length + 5000) / 10000;
  if (std::min(across, down) == 0 || std::max(across, down) > UINT16_MAX) return std::nullopt;
  return Density{static_cast<uint8_t>(metric ? 2 : 1), static_cast<uint16_t>(across),
                 static_cast<uint16_t>(down)};
}

std::optional<Density> DensityIn(std::string_view jfif) {
  const Density density = {static_cast<uint8_t>(BigEndian(jfif, 7, 1)),
                           static_cast<uint16_t>(BigEndian(jfif, 8, 2)),
                           static_cast<uint16_t>(BigEndian(jfif, 10, 2))};
  return density.x != 0 && density.y != 0 ? std::optional(density) : std::nullopt;
}

// Version 1.01, and no thumbnail.
Marker JfifMarker(const Density& density) {
  return Labelled(kJfifLabel, ToBigEndian(0x101, 2) + ToBigEndian(density.unit, 1) +
                                  ToBigEndian(density.x, 2) + ToBigEndian(density.y, 2) +
                                  ToBigEndian(0, 2));
}

// Version 100, no flags, and the colour transform.
Marker AdobeMarker(bool is_ycck) {
  return Labelled(kAdobeLabel, ToBigEndian(100, 2) + ToBigEndian(is_ycck ? 2 : 0, 5));
}

void SetIccProfile(std::vector<Marker>& markers, std::string_view profile) {
  constexpr size_t kPieceSize = kMaxIccSize / 255;
  const auto place = std::ranges::find_if(markers, Having(kIccLabel)) - markers.begin();
  std::erase_if(markers, Having(kIccLabel));
  const size_t count = (profile.size() + kPieceSize - 1) / kPieceSize;
  for (size_t number = count; number > 0; --number) {
    Marker piece = Labelled(kIccLabel, ToBigEndian(number, 1) + ToBigEndian(count, 1));
    piece.data += profile.substr((number - 1) * kPieceSize, kPieceSize);
    markers.insert(markers.begin() + place, std::move(piece));
  }
}

const Marker* Metadata::Index() const {
  const auto found = std::ranges::find_if(markers, Having(kMpfLabel));
  return found == markers.end() ? nullptr : &*found;
}

Bytes StartOfJpeg(const std::vector<Marker>& markers) {
  Bytes bytes(kStartMarker.begin(), kStartMarker.end());
  for (const auto& [code, data, offset] : markers) {
    Append(bytes, ToBigEndian(0xff00U + code, 2) + ToBigEndian(2 + data.size(), 2) + data);
  }
  return bytes;
}

void AppendTrailer(const Metadata& metadata, Bytes& jpeg) {
  if (const Marker* index = metadata.Index()) MoveIndex(*index, metadata.trailer_offset, jpeg);
  Append(jpeg, View(metadata.trailer));
}

std::vector<Marker> MarkersFor(const OutputTraits& output, const Metadata& metadata,
                               const std::string& name) {
  std::vector<Marker> markers = metadata.markers;
  if (const Bytes& profile = output.icc_profile; !profile.empty()) {
    SetIccProfile(markers, View(profile));
  } else if (output.drops_colour && std::ranges::none_of(markers, StartsGreyProfile) &&
             std::erase_if(markers, Having(kIccLabel)) > 0) {
    Warn(name, "its colour ICC profile cannot describe a grey JPEG");
  }
  if (output.has_jfif) {
    markers.insert(markers.begin(), JfifMarker(metadata.density));
    if (!metadata.whole_jfif.empty()) markers.front().data = metadata.whole_jfif;
  } else {
    if (!metadata.whole_jfif.empty()) {
      Note(name + ": the extra bytes in its JFIF marker are left out");
    }
    if (metadata.density.unit != 0 || metadata.density.x != metadata.density.y) {
      Warn(name, "its pixel density is left out: an RGB or CMYK JPEG has no JFIF marker");
    }
    if (std::erase_if(markers, Having(kJfxxLabel)) > 0) {
      Warn(name, "its thumbnail is left out: an RGB or CMYK JPEG has no JFIF marker");
    }
  }
  return markers;
}

}  // namespace exactjpeg
