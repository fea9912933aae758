#include "runtime/exactjpeg/metadata/xmp.h"

#include <algorithm>
#include <set>

#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr std::string_view kSpace = " \t\r\n";
constexpr size_t kMaxPrefixSize = 64;

// The name that ends `text`, without any prefix.
std::string_view LastName(std::string_view text) {
  text = text.substr(text.size() - std::min(text.size(), kMaxPrefixSize));
  return text.substr(text.find_last_of(" \t\r\n<:") + 1);
}

// A writer may bind any prefix to a namespace: xmlns:PREFIX="URI".
std::set<std::string_view> PrefixesOf(std::string_view xmp, std::string_view uri) {
  std::set<std::string_view> prefixes;
  for (size_t at = xmp.find(uri); at != std::string_view::npos; at = xmp.find(uri, at + 1)) {
    const std::string_view before = xmp.substr(0, at);
    prefixes.insert(LastName(before.substr(0, before.find_last_not_of(" \t\r\n=\"'") + 1)));
  }
  return prefixes;
}

// Of the name that follows `text`. For an element with none, it is what PrefixesOf calls that.
std::string_view PrefixAtEnd(std::string_view text) {
  if (text.ends_with(':')) return LastName(text.substr(0, text.size() - 1));
  return text.ends_with('<') ? "xmlns" : ":";  // no prefix has a colon
}

// Of an attribute, or of an element, which may have attributes or qualifiers of its own.
std::string_view ValueAfterName(std::string_view text) {
  constexpr std::string_view kQualified = "<rdf:value>";
  if (text.find_first_of(" \t\r\n=>") != 0) return {};  // the name goes on
  text = Trimmed(text, kSpace);
  text = Slice(text, text.starts_with('=') ? 0 : text.find('>'));
  text = Trimmed(Slice(text, 1), kSpace);
  if (text.starts_with(kQualified)) text.remove_prefix(kQualified.size());
  return Slice(text, text.find_first_not_of(" \t\r\n\"'+"));
}

// Leaves out each stretch from `open` to `close`.
std::string Without(std::string_view text, std::string_view open, std::string_view close) {
  std::string kept;
  for (size_t at = text.find(open); at != std::string_view::npos; at = text.find(open)) {
    const size_t end = text.find(close, at);
    if (end == std::string_view::npos) break;
    kept += text.substr(0, at);
    text.remove_prefix(end);
  }
  return kept.append(text);
}

}  // namespace

std::string FindXmp(const std::vector<Marker>& markers) {
  constexpr Label kUnendedLabel = {kXmpLabel.code, kXmpLabel.text.substr(0, 28)};
  constexpr size_t kPlaceSize = 32 + 4 + 4;  // the whole's digest and size, and the piece's offset
  std::string xmp;
  std::vector<std::string_view> pieces;
  for (const Marker& marker : markers) {
    if (marker.Is(kUnendedLabel)) xmp += Slice(marker.data, kXmpLabel.text.size());
    if (marker.Is(kExtendedXmpLabel)) {
      pieces.push_back(Slice(marker.data, kExtendedXmpLabel.text.size()));
    }
  }
  std::ranges::sort(pieces);
  for (const std::string_view piece : pieces) xmp += Slice(piece, kPlaceSize);
  std::erase(xmp, '\0');  // which leaves the ASCII of UTF-16 and UTF-32
  return xmp;
}

std::optional<uint32_t> OrientationInXmp(std::string_view xmp) {
  constexpr std::string_view kName = "Orientation";
  // The pantry holds the properties of other pictures, from which this one was made.
  const std::string own = Without(Without(xmp, "<!--", "-->"), "<xmpMM:Pantry", "</xmpMM:Pantry");
  xmp = own;
  std::set<std::string_view> prefixes = PrefixesOf(xmp, "http://ns.adobe.com/tiff/1.0/");
  prefixes.insert({"tiff", "exif"});
  for (size_t at = xmp.find(kName); at != std::string_view::npos; at = xmp.find(kName, at + 1)) {
    if (!prefixes.contains(PrefixAtEnd(xmp.substr(0, at)))) continue;
    std::string_view rest = ValueAfterName(Slice(xmp, at + kName.size(), 256));
    if (const auto orientation = ConsumeNumber(rest)) return orientation;
  }
  return std::nullopt;
}

bool HasContainer(std::string_view xmp) {
  return Contains(xmp, "http://ns.google.com/photos/1.0/container/") ||  // motion, Ultra HDR
         Contains(xmp, "http://ns.google.com/photos/dd/1.0/") ||         // Dynamic Depth
         Contains(xmp, "Container:Directory");  // their list, in any other namespace
}

bool ListsTrailer(std::string_view xmp) {
  return HasContainer(xmp) || Contains(xmp, "http://ns.adobe.com/hdr-gain-map/1.0/");
}

}  // namespace exactjpeg
