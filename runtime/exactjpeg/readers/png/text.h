// PNG's three kinds of text chunk, and the binary profiles that ImageMagick and others put in them.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_TEXT_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_TEXT_H_

#include <optional>
#include <string>
#include <string_view>

#include "runtime/exactjpeg/readers/png/chunks.h"

namespace exactjpeg {

inline constexpr std::string_view kXmpKeyword = "XML:com.adobe.xmp";

// All in UTF-8.
struct PngText {
  std::string keyword;
  std::string translation;  // iTXt's language and translated keyword
  std::string text;
};

// Needs no inflating.
std::string_view KeywordOf(const Chunk& chunk);

// Nothing, if the chunk is malformed. Inflating takes from `room`, and stops when none is left.
std::optional<PngText> ParsePngText(const Chunk& chunk, size_t& room);

// The text is a name, a length and hexadecimal digits, each on its own lines.
std::optional<std::string> ParseRawProfile(std::string_view text);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_TEXT_H_
