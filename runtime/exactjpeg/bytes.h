// Numbers in binary files.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_BYTES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_BYTES_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace exactjpeg {

using Bytes = std::vector<uint8_t>;

inline const uint8_t* BytesOf(std::string_view text) {
  return reinterpret_cast<const uint8_t*>(text.data());
}

inline std::string_view View(std::span<const uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline void Append(Bytes& bytes, std::string_view more) {
  bytes.insert(bytes.end(), BytesOf(more), BytesOf(more) + more.size());
}

inline bool Contains(std::string_view data, std::string_view part) {
  return data.find(part) != std::string_view::npos;
}

// As much of this range as `data` has.
inline std::string_view Slice(std::string_view data, uint64_t at, uint64_t size = UINT64_MAX) {
  return data.substr(std::min<uint64_t>(at, data.size()), std::min<uint64_t>(size, data.size()));
}

// A number that is not wholly within `data` is 0.
inline uint32_t BigEndian(std::string_view data, uint64_t at, size_t size) {
  if (at + size > data.size()) return 0;
  uint32_t value = 0;
  for (size_t i = 0; i < size; ++i) value = value << 8 | BytesOf(data)[at + i];
  return value;
}

inline uint32_t LittleEndian(std::string_view data, uint64_t at, size_t size) {
  if (at + size > data.size()) return 0;
  uint32_t value = 0;
  for (size_t i = size; i > 0; --i) value = value << 8 | BytesOf(data)[at + i - 1];
  return value;
}

inline std::string ToBigEndian(uint64_t value, size_t size) {
  std::string data;
  for (size_t i = size; i > 0; --i) data += static_cast<char>(value >> 8 * (i - 1));
  return data;
}

// What writers fill space with, or end a file with.
inline constexpr std::string_view kPadding("\0\xff\r\n ", 5);

inline std::string_view Trimmed(std::string_view data, std::string_view fill = kPadding) {
  data = Slice(data, data.find_first_not_of(fill));
  return data.substr(0, data.find_last_not_of(fill) + 1);
}

inline bool IsPadding(std::string_view data) { return Trimmed(data).empty(); }

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_BYTES_H_
