#include "runtime/exactjpeg/readers/png/text.h"

#include <zlib.h>

#include <charconv>
#include <memory>
#include <new>

#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

// Removes a field, and the character that ends it, from the front of `data`.
std::optional<std::string_view> TakeField(std::string_view& data, char end) {
  const size_t size = data.find(end);
  if (size == std::string_view::npos) return std::nullopt;
  const std::string_view field = data.substr(0, size);
  data.remove_prefix(size + 1);
  return field;
}

std::string FromLatin1(std::string_view text) {
  std::string utf8;
  for (const char c : text) {
    const auto code = static_cast<uint8_t>(c);
    if (code >= 0x80) utf8 += static_cast<char>(0xc0 | code >> 6);
    utf8 += static_cast<char>(code >= 0x80 ? code & 0xbf : code);
  }
  return utf8;
}

std::optional<std::string> Inflate(std::string_view data, size_t& room) {
  z_stream stream = {};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> owner(&stream, inflateEnd);
  stream.next_in = const_cast<uint8_t*>(BytesOf(data));
  stream.avail_in = static_cast<uInt>(data.size());
  std::string text;
  int status = Z_OK;
  while (status == Z_OK) {
    char piece[16 << 10];
    stream.next_out = reinterpret_cast<uint8_t*>(piece);
    stream.avail_out = static_cast<uInt>(std::min(sizeof piece, room));
    status = inflate(&stream, Z_NO_FLUSH);
    room -= stream.total_out - text.size();
    text.append(piece, stream.total_out - text.size());
  }
  if (status != Z_STREAM_END) return std::nullopt;
  return text;
}

}  // namespace

std::optional<PngText> ParsePngText(const Chunk& chunk, size_t& room) {
  std::string_view rest = chunk.data;
  const auto keyword = TakeField(rest, '\0');
  if (!keyword) return std::nullopt;
  PngText result = {FromLatin1(*keyword), "", ""};
  const bool international = chunk.name == "iTXt";
  const bool compressed = international ? BigEndian(rest, 0, 1) != 0 : chunk.name == "zTXt";
  rest = Slice(rest, international ? 2 : compressed ? 1 : 0);
  for (int count = 0; international && count < 2; ++count) {
    const auto field = TakeField(rest, '\0');
    if (!field) return std::nullopt;
    if (!field->empty())
      result.translation.append(result.translation.empty() ? "" : ", ") += *field;
  }
  std::optional<std::string> text = compressed ? Inflate(rest, room) : std::string(rest);
  if (!text) return std::nullopt;
  // XMP is UTF-8 even in a chunk that is meant for Latin-1.
  result.text = international || keyword == kXmpKeyword ? std::move(*text) : FromLatin1(*text);
  return result;
}

std::optional<std::string> ParseRawProfile(std::string_view text) {
  const auto skip_space = [&text] {
    while (!text.empty() && IsSpace(text.front())) text.remove_prefix(1);
  };
  if (!TakeField(text, '\n') || !TakeField(text, '\n')) return std::nullopt;
  skip_space();
  const std::optional<uint32_t> size = TakeNumber(text);
  std::string profile;
  for (skip_space(); text.size() >= 2; skip_space()) {
    uint8_t byte = 0;
    if (std::from_chars(text.data(), text.data() + 2, byte, 16).ptr != text.data() + 2) break;
    profile += static_cast<char>(byte);
    text.remove_prefix(2);
  }
  if (size != profile.size() || !IsPadding(text)) return std::nullopt;
  return profile;
}

}  // namespace exactjpeg
