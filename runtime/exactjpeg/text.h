// Small pieces of parsing, the same in every locale.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_TEXT_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_TEXT_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace exactjpeg {

constexpr bool IsDigit(int c) { return c >= '0' && c <= '9'; }
constexpr bool IsSpace(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

inline std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

// Numbers saturate here, above every limit that they are checked against.
inline constexpr uint32_t kHugeNumber = 1'000'000'000;

constexpr uint32_t AppendDigit(uint32_t value, int digit) {
  const uint64_t longer = uint64_t{value} * 10 + static_cast<uint64_t>(digit - '0');
  return static_cast<uint32_t>(std::min<uint64_t>(longer, kHugeNumber));
}

// Removes the digits at the front of `text`, if there are any, and returns their value.
inline std::optional<uint32_t> ConsumeNumber(std::string_view& text) {
  std::optional<uint32_t> value;
  for (; !text.empty() && IsDigit(text.front()); text.remove_prefix(1)) {
    value = AppendDigit(value.value_or(0), text.front());
  }
  return value;
}

// The value of a text that is all digits.
inline std::optional<uint32_t> ParseNumber(std::string_view text) {
  const std::optional<uint32_t> value = ConsumeNumber(text);
  return text.empty() ? value : std::nullopt;
}

// A separator at the very end starts no further piece.
inline std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    pieces.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(pieces.back().size() + 1, text.size()));
  }
  return pieces;
}

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_TEXT_H_
