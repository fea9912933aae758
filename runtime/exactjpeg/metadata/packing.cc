#include "runtime/exactjpeg/metadata/packing.h"

#include <lcms2_plugin.h>

#include <new>

namespace exactjpeg {
namespace {

constexpr Label kPhotoshopLabel = {kApp0 + 13, {"Photoshop 3.0\0", 14}};

std::string Md5InHex(std::string_view data) {
  const cmsHANDLE md5 = cmsMD5alloc(nullptr);
  if (md5 == nullptr) throw std::bad_alloc();
  cmsMD5add(md5, BytesOf(data), static_cast<cmsUInt32Number>(data.size()));
  cmsProfileID digest;
  cmsMD5finish(&digest, md5);
  constexpr char kDigits[] = "0123456789ABCDEF";
  std::string hex;
  for (const uint8_t byte : digest.ID8) hex += {kDigits[byte >> 4], kDigits[byte & 15]};
  return hex;
}

// The XML within the two <?xpacket?> instructions, less the room that editors leave in it.
std::string_view Unwrapped(std::string_view packet) {
  if (const size_t begin = packet.find("<?xpacket begin"); begin != std::string_view::npos) {
    if (const size_t end = packet.find("?>", begin); end != std::string_view::npos) {
      packet.remove_prefix(end + 2);
    }
  }
  return Trimmed(packet.substr(0, packet.rfind("<?xpacket end")), " \t\r\n");
}

constexpr uint32_t kResolutionBlock = 0x3ed;
constexpr uint32_t kIptcBlock = 0x404;

// A block has a label, its kind, a name and its data, the last two after their lengths and padded
// to even ones. Ours have no name. Empty data needs no block.
std::string Block(uint32_t kind, std::string_view data) {
  if (data.empty()) return "";
  const std::string start = "8BIM" + ToBigEndian(kind << 16, 4) + ToBigEndian(data.size(), 4);
  return start + std::string(data).append(data.size() % 2, '\0');
}

// An IPTC record has 0x1c, its kind in 2 bytes, and its length in 2, or with the top bit set, the
// length of its length.
std::string CreditRecords(std::string_view records) {
  constexpr uint32_t kCharacterSet = 0x15a, kVersion = 0x200, kByLine = 0x250, kNotice = 0x274;
  std::string kept;
  bool has_credit = false;
  while (records.starts_with('\x1c')) {
    const uint32_t kind = BigEndian(records, 1, 2), length = BigEndian(records, 3, 2);
    const uint32_t more = length & 0x7fff;
    const uint64_t size = uint64_t{5} + more + (more == length ? 0 : BigEndian(records, 5, more));
    const bool is_credit = kind == kByLine || kind == kNotice;
    if (is_credit || kind == kCharacterSet || kind == kVersion) kept += Slice(records, 0, size);
    has_credit = has_credit || is_credit;
    records = Slice(records, size);
  }
  return has_credit ? kept : "";
}

}  // namespace

std::string XmpDescription(const std::string& attributes, const std::string& elements) {
  return R"(<x:xmpmeta xmlns:x="adobe:ns:meta/">)"
         R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)"
         R"(<rdf:Description rdf:about="")" +
         attributes + (elements.empty() ? "/>" : ">" + elements + "</rdf:Description>") +
         "</rdf:RDF></x:xmpmeta>";
}

void AppendXmp(std::vector<Marker>& markers, std::string_view packet) {
  constexpr size_t kRoom = kMaxMarkerSize - kXmpLabel.text.size();
  if (packet.size() > kRoom) packet = Unwrapped(packet);
  if (packet.size() <= kRoom) return markers.push_back(Labelled(kXmpLabel, packet));

  // The usual marker then holds only the digest by which a reader knows the pieces.
  const std::string digest = Md5InHex(packet);
  const std::string note =
      R"( xmlns:xmpNote="http://ns.adobe.com/xmp/note/" xmpNote:HasExtendedXMP=")";
  markers.push_back(Labelled(kXmpLabel, XmpDescription(note + digest + '"', "")));
  for (size_t at = 0; at < packet.size();) {
    Marker piece =
        Labelled(kExtendedXmpLabel, digest + ToBigEndian(packet.size(), 4) + ToBigEndian(at, 4));
    const std::string_view part = packet.substr(at, kMaxMarkerSize - piece.data.size());
    piece.data += part;
    at += part.size();
    markers.push_back(std::move(piece));
  }
}

void AppendIptc(std::vector<Marker>& markers, std::string_view data) {
  if (data.starts_with(kPhotoshopLabel.text)) data.remove_prefix(kPhotoshopLabel.text.size());
  const std::string blocks = data.starts_with("8BIM") ? std::string(data) : Block(kIptcBlock, data);
  constexpr size_t kRoom = kMaxMarkerSize - kPhotoshopLabel.text.size();
  for (size_t at = 0; at < blocks.size(); at += kRoom) {
    markers.push_back(Labelled(kPhotoshopLabel, Slice(blocks, at, kRoom)));
  }
}

std::string KeptPhotoshopBlocks(const std::vector<Marker>& markers, const Keeps& keeps) {
  std::string all, kept;
  for (const Marker& marker : markers) {
    if (marker.Is(kPhotoshopLabel)) all += Slice(marker.data, kPhotoshopLabel.text.size());
  }
  for (std::string_view rest = all; rest.starts_with("8BIM");) {
    const uint64_t kind = BigEndian(rest, 4, 2), at = 8 + (BigEndian(rest, 6, 1) & ~1U);
    const std::string_view data = Slice(rest, at + 4, BigEndian(rest, at, 4));
    if (keeps.dpi && kind == kResolutionBlock) kept += Block(kResolutionBlock, Slice(data, 0, 16));
    if (keeps.copyright && kind == kIptcBlock) kept += Block(kIptcBlock, CreditRecords(data));
    rest = Slice(rest, at + 4 + data.size() + data.size() % 2);
  }
  return kept;
}

void AppendComment(std::vector<Marker>& markers, std::string_view utf8) {
  while (!utf8.empty()) {
    size_t size = std::min(utf8.size(), kMaxMarkerSize);
    // Cut between characters.
    while (size > kMaxMarkerSize - 3 && (BigEndian(utf8, size, 1) & 0xc0) == 0x80) --size;
    markers.push_back({kComment, std::string(utf8.substr(0, size))});
    utf8.remove_prefix(size);
  }
}

}  // namespace exactjpeg
