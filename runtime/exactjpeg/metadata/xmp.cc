#include "runtime/exactjpeg/metadata/xmp.h"

#include <algorithm>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/packing.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr std::string_view kSpace = " \t\r\n";
constexpr size_t kMaxPrefixSize = 64;
constexpr XmpNamespace kContainer = {"Container", "http://ns.google.com/photos/1.0/container/"};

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

// The pantry holds the properties of other pictures, from which this one was made.
std::string OwnProperties(std::string_view xmp) {
  return Without(Without(xmp, "<!--", "-->"), "<xmpMM:Pantry", "</xmpMM:Pantry");
}

// Whether an element's content has no tags but those of RDF's lists.
bool IsPlainContent(std::string_view content) {
  const std::vector<std::string_view> pieces = Split(content, '<');
  return pieces.empty() || std::all_of(pieces.begin() + 1, pieces.end(), [](std::string_view tag) {
           tag = Trimmed(tag.substr(0, tag.find('>')), "/ \t\r\n");
           if (tag.starts_with("rdf:li xml:lang=")) return std::ranges::count(tag, '=') == 1;
           return tag == "rdf:Seq" || tag == "rdf:Alt" || tag == "rdf:Bag" || tag == "rdf:li";
         });
}

}  // namespace

void XmpPacket::Copy(std::string_view xmp, const XmpNamespace& space,
                     const std::set<std::string_view>& wanted, const std::string& name) {
  const std::string own = OwnProperties(xmp);
  xmp = own;
  std::set<std::string_view> prefixes = PrefixesOf(xmp, space.uri), copied;
  prefixes.erase("xmlns");
  for (size_t at = xmp.find(':'); at != std::string_view::npos; at = xmp.find(':', at + 1)) {
    const std::string_view prefix = LastName(xmp.substr(0, at));
    std::string_view key = Slice(xmp, at + 1, kMaxPrefixSize);
    key = key.substr(0, key.find_first_of(" \t\r\n=/>"));
    if (!prefixes.contains(prefix) || !(wanted.empty() || wanted.contains(key))) continue;
    const bool is_element = xmp.substr(0, at - prefix.size()).ends_with('<');
    const size_t next = xmp.find_first_not_of(kSpace, at + 1 + key.size());
    if ((!is_element && Slice(xmp, next, 1) != "=") || !copied.insert(key).second) continue;

    const size_t open = xmp.find_first_of(is_element ? ">" : "\"'", next);
    if (open == std::string_view::npos) break;
    if (is_element && xmp[open - 1] == '/') continue;  // it is empty
    const std::string old_name(Slice(xmp, at - prefix.size(), prefix.size() + 1 + key.size()));
    at = xmp.find(is_element ? "</" + old_name : std::string(1, xmp[open]), open + 1);
    if (at == std::string_view::npos) break;
    const std::string_view value = xmp.substr(open + 1, at - open - 1);
    const std::string new_name = std::string(space.prefix).append(":").append(key);
    if (!IsPlainContent(value)) {
      Warn(name, "its XMP's " + new_name + " is more than text, and is left out");
      continue;
    }
    Declare(space);
    if (is_element) {
      elements_.append("<" + new_name + ">").append(value).append("</" + new_name + ">");
    } else {
      attributes_.append(" " + new_name + "=").append(xmp.substr(open, at + 1 - open));
    }
  }
}

void XmpPacket::ListGainMap(size_t size) {
  const auto item = [](const std::string& fields) {
    return R"(<rdf:li rdf:parseType="Resource"><Container:Item Item:Mime="image/jpeg" )" + fields +
           "/></rdf:li>";
  };
  Declare(kHdrgm);
  Declare(kContainer);
  Declare({"Item", "http://ns.google.com/photos/1.0/container/item/"});
  attributes_ += R"( hdrgm:Version="1.0")";
  elements_ += "<Container:Directory><rdf:Seq>" + item(R"(Item:Semantic="Primary")") +
               item(R"(Item:Semantic="GainMap" Item:Length=")" + std::to_string(size) + '"') +
               "</rdf:Seq></Container:Directory>";
}

void XmpPacket::Declare(const XmpNamespace& space) {
  const std::string text =
      std::string(" xmlns:").append(space.prefix).append("=\"").append(space.uri) + '"';
  if (!attributes_.starts_with(text)) attributes_.insert(0, text);
}

void XmpPacket::AppendTo(std::vector<Marker>& markers) const {
  if (!attributes_.empty()) AppendXmp(markers, XmpDescription(attributes_, elements_));
}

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
  const std::string own = OwnProperties(xmp);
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
  return Contains(xmp, kContainer.uri) ||                         // motion, Ultra HDR
         Contains(xmp, "http://ns.google.com/photos/dd/1.0/") ||  // Dynamic Depth
         Contains(xmp, "Container:Directory");  // their list, in any other namespace
}

bool ListsTrailer(std::string_view xmp) { return HasContainer(xmp) || Contains(xmp, kHdrgm.uri); }

}  // namespace exactjpeg
