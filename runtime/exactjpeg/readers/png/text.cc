#include "runtime/exactjpeg/readers/png/text.h"

#include <zlib.h>

#include <bit>
#include <charconv>
#include <memory>
#include <new>

#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

// Removes a field, and the character that ends it, from the front of `data`.
std::optional<std::string_view> ConsumeField(std::string_view& data, char end) {
  const size_t size = data.find(end);
  if (size == std::string_view::npos) return std::nullopt;
  const std::string_view field = data.substr(0, size);
  data.remove_prefix(size + 1);
  return field;
}

// By the Unicode standard's rules: the shortest form, no surrogates, and nothing past U+10FFFF.
bool IsUtf8(std::string_view text) {
  constexpr uint32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  for (size_t at = 0; at < text.size();) {
    const uint8_t lead = BytesOf(text)[at++];
    const int size = std::countl_one(lead);
    if (size == 0) continue;
    if (size == 1 || size > 4) return false;
    uint32_t code = lead & 0x7fU >> size;
    for (int count = 1; count < size; ++count) {
      const uint32_t next = BigEndian(text, at++, 1);
      if (next >> 6 != 2) return false;
      code = code << 6 | (next & 0x3f);
    }
    if (code < kLeast[size] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return false;
  }
  return true;
}

// PNG asks for Latin-1, but many writers put UTF-8 there, which real Latin-1 hardly ever is.
std::string ToUtf8(std::string_view text) {
  if (IsUtf8(text)) return std::string(text);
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
  while (status == Z_OK && room > 0) {
    char piece[16 << 10];
    stream.next_out = reinterpret_cast<uint8_t*>(piece);
    stream.avail_out = static_cast<uInt>(std::min(sizeof piece, room));
    status = inflate(&stream, Z_NO_FLUSH);
    room -= stream.total_out - text.size();
    text.append(piece, stream.total_out - text.size());
  }
  if (status != Z_STREAM_END && room > 0) return std::nullopt;
  return text;
}

}  // namespace

std::string_view KeywordOf(const Chunk& chunk) {
  return Slice(chunk.data, 0, chunk.data.find('\0'));
}

std::optional<PngText> ParsePngText(const Chunk& chunk, size_t& room) {
  std::string_view rest = chunk.data;
  const auto keyword = ConsumeField(rest, '\0');
  if (!keyword) return std::nullopt;
  PngText result = {ToUtf8(*keyword), "", ""};
  const bool international = chunk.name == "iTXt";
  const bool compressed = international ? BigEndian(rest, 0, 1) != 0 : chunk.name == "zTXt";
  rest = Slice(rest, international ? 2 : compressed ? 1 : 0);
  for (int count = 0; international && count < 2; ++count) {
    const auto field = ConsumeField(rest, '\0');
    if (!field) return std::nullopt;
    if (!field->empty()) {
      result.translation.append(result.translation.empty() ? "" : ", ") += *field;
    }
  }
  std::optional<std::string> text = compressed ? Inflate(rest, room) : std::string(rest);
  if (!text) return std::nullopt;
  // XMP is UTF-8 even in a chunk that is meant for Latin-1.
  result.text = international || keyword == kXmpKeyword ? std::move(*text) : ToUtf8(*text);
  return result;
}

std::optional<std::string> ParseRawProfile(std::string_view text) {
  const auto skip_space = [&text] {
    while (!text.empty() && IsSpace(text.front())) text.remove_prefix(1);
  };
  if (!ConsumeField(text, '\n') || !ConsumeField(text, '\n')) return std::nullopt;
  skip_space();
  const std::optional<uint32_t> size = ConsumeNumber(text);
  std::string profile;
  for (skip_space(); text.size() >= 2; skip_space()) {
    uint8_t byte = 0;
    const char* const digits = text.data();
    if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) break;
    profile += static_cast<char>(byte);
    text.remove_prefix(2);
  }
  if (size != profile.size() || !IsPadding(text)) return std::nullopt;
  return profile;
}

}  // namespace exactjpeg
