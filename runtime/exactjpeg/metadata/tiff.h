// TIFF's directories, in which Exif and MPF keep their fields.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_TIFF_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_TIFF_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/bytes.h"

namespace exactjpeg {

struct TiffField {
  uint32_t tag, type, count;
  std::string value;  // big-endian
};

// What is missing, or lies outside the data, reads as 0 or as nothing.
class Tiff {
 public:
  static constexpr uint32_t kByteType = 1;
  static constexpr uint32_t kShortType = 3;
  static constexpr uint32_t kLongType = 4;
  static constexpr uint32_t kFractionType = 5;
  static constexpr uint32_t kUndefinedType = 7;
  static constexpr uint32_t kSignedFractionType = 10;
  static constexpr std::string_view kHeader = {"MM\0*\0\0\0\x08", 8};  // then the first directory

  // A directory that is to lie at `offset`, and after it its long values. Tags must rise.
  static std::string Directory(const std::vector<TiffField>& fields, size_t offset) {
    std::string entries = ToBigEndian(fields.size(), 2), values;
    offset += 2 + kEntrySize * fields.size() + 4;
    for (const auto& [tag, type, count, value] : fields) {
      entries += ToBigEndian(tag, 2) + ToBigEndian(type, 2) + ToBigEndian(count, 4);
      entries += value.size() <= 4 ? (value + ToBigEndian(0, 4)).substr(0, 4)
                                   : ToBigEndian(offset + values.size(), 4);
      if (value.size() > 4) values.append(value).append(value.size() % 2, '\0');
    }
    return entries + ToBigEndian(0, 4) + values;
  }

  explicit Tiff(std::string_view data) : data_(data), little_endian_(data.starts_with("II")) {}

  uint32_t Number(uint64_t at, size_t size) const {
    return little_endian_ ? LittleEndian(data_, at, size) : BigEndian(data_, at, size);
  }

  // Four bytes, in this data's order.
  std::string Stored(uint32_t number) const {
    const std::string bytes = ToBigEndian(number, 4);
    return little_endian_ ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
  }

  uint32_t FirstDirectory() const { return Number(4, 4); }

  uint32_t NextDirectory(uint64_t directory) const {
    return Number(directory + 2 + uint64_t{kEntrySize} * Number(directory, 2), 4);
  }

  // Where a field's entry lies: its tag in 2 bytes, its type in 2, its count in 4, and then its
  // value, or if that needs more than 4 bytes, the value's offset.
  std::optional<uint64_t> Find(uint64_t directory, uint32_t tag) const {
    const uint32_t count = directory == 0 ? 0 : Number(directory, 2);
    for (uint64_t index = 0; index < count; ++index) {
      const uint64_t entry = directory + 2 + kEntrySize * index;
      if (entry + kEntrySize > data_.size()) break;
      if (Number(entry, 2) == tag) return entry;
    }
    return std::nullopt;
  }

  uint32_t Count(uint64_t directory, uint32_t tag) const {
    const std::optional<uint64_t> entry = Find(directory, tag);
    return entry ? Number(*entry + 4, 4) : 0;
  }

  // The number or the offset in a field's entry.
  uint32_t Value(uint64_t directory, uint32_t tag) const {
    const std::optional<uint64_t> entry = Find(directory, tag);
    if (!entry) return 0;
    const uint32_t type = Number(*entry + 2, 2);
    return Number(*entry + 8, type == kByteType ? 1 : type == kShortType ? 2 : 4);
  }

  double Fraction(uint64_t directory, uint32_t tag, uint64_t index) const {
    if (index >= Count(directory, tag)) return 0;
    const uint64_t at = Value(directory, tag) + 8 * index;
    const double denominator = Number(at + 4, 4);
    return denominator == 0 ? 0 : Number(at, 4) / denominator;
  }

  // A field of text, bytes, shorts or fractions, if all of it is there.
  std::optional<TiffField> Copy(uint64_t directory, uint32_t tag) const {
    const std::optional<uint64_t> entry = Find(directory, tag);
    if (!entry) return std::nullopt;
    TiffField field = {tag, Number(*entry + 2, 2), Number(*entry + 4, 4), ""};
    const bool is_fraction = field.type == kFractionType || field.type == kSignedFractionType;
    const size_t unit = is_fraction || field.type == kLongType ? 4
                        : field.type == kShortType             ? 2
                                                               : 1;
    const uint64_t size = uint64_t{field.count} * (is_fraction ? 8 : unit);
    const uint64_t start = size <= 4 ? *entry + 8 : Number(*entry + 8, 4);
    if (start + size > data_.size()) return std::nullopt;
    for (uint64_t at = 0; at < size; at += unit) {
      field.value += ToBigEndian(Number(start + at, unit), unit);
    }
    return field;
  }

 private:
  static constexpr size_t kEntrySize = 12;

  std::string_view data_;
  bool little_endian_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_TIFF_H_
