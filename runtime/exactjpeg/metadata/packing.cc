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

}  // namespace

void AppendXmp(std::vector<Marker>& markers, std::string_view packet) {
  constexpr size_t kRoom = kMaxMarkerSize - kXmpLabel.text.size();
  if (packet.size() > kRoom) packet = Unwrapped(packet);
  if (packet.size() <= kRoom) return markers.push_back(Labelled(kXmpLabel, packet));

  // The usual marker then holds only the digest by which a reader knows the pieces.
  const std::string digest = Md5InHex(packet);
  markers.push_back(Labelled(
      kXmpLabel, R"(<x:xmpmeta xmlns:x="adobe:ns:meta/">)"
                 R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)"
                 R"(<rdf:Description rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/")"
                 R"( xmpNote:HasExtendedXMP=")" +
                     digest + R"("/></rdf:RDF></x:xmpmeta>)"));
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
  std::string blocks(data);
  if (!data.starts_with("8BIM")) {
    constexpr std::string_view kNamelessIptcBlock("8BIM\4\4\0\0", 8);
    blocks.insert(0, std::string(kNamelessIptcBlock) + ToBigEndian(data.size(), 4));
    blocks.append(data.size() % 2, '\0');
  }
  constexpr size_t kRoom = kMaxMarkerSize - kPhotoshopLabel.text.size();
  for (size_t at = 0; at < blocks.size(); at += kRoom) {
    markers.push_back(Labelled(kPhotoshopLabel, Slice(blocks, at, kRoom)));
  }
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
