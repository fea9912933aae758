#include "runtime/exactjpeg/metadata/mpf.h"

#include <algorithm>
#include <stdexcept>

#include "runtime/exactjpeg/metadata/tiff.h"

namespace exactjpeg {
namespace {

constexpr uint32_t kVersionTag = 0xb000;
constexpr uint32_t kCountTag = 0xb001;
constexpr uint32_t kEntriesTag = 0xb002;

// An entry has attributes in 4 bytes, the size in 4, the offset in 4, and two links.
constexpr uint64_t kIndexEntrySize = 16;
constexpr uint64_t kSizeField = 4;
constexpr uint64_t kOffsetField = 8;

constexpr size_t kMpfLabelSize = kMpfLabel.text.size();

// Where each entry lies, counted from the TIFF header.
std::vector<uint64_t> EntriesOf(const Tiff& fields) {
  const uint64_t start = fields.Value(fields.FirstDirectory(), kEntriesTag);
  const uint64_t size = fields.Count(fields.FirstDirectory(), kEntriesTag);
  std::vector<uint64_t> entries;
  for (uint64_t at = 0; at < std::min<uint64_t>(size, kMaxMarkerSize); at += kIndexEntrySize) {
    entries.push_back(start + at);
  }
  return entries;
}

// The offset of its data, among the markers that start a JPEG of our making.
size_t FindMpf(std::string_view jpeg) {
  for (size_t at = 2; at < jpeg.size(); at += 2 + BigEndian(jpeg, at + 2, 2)) {
    if (BigEndian(jpeg, at + 1, 1) == kMpfLabel.code &&
        Slice(jpeg, at + 4, BigEndian(jpeg, at + 2, 2) - 2).starts_with(kMpfLabel.text)) {
      return at + 4;
    }
  }
  throw std::logic_error("the MPF index is missing from the output");
}

}  // namespace

std::optional<std::vector<IndexedPicture>> ReadIndex(const Marker& marker, size_t first_size) {
  const std::string_view tiff = Slice(marker.data, kMpfLabelSize);
  const Tiff fields(tiff);
  std::vector<IndexedPicture> pictures;
  for (const uint64_t entry : EntriesOf(fields)) {
    if (entry + kIndexEntrySize > tiff.size()) return std::nullopt;
    const uint64_t offset = fields.Number(entry + kOffsetField, 4);
    if (offset == 0) continue;  // the first picture, or an entry that is not in use
    const uint64_t start = marker.offset + kMpfLabelSize + offset;
    if (start < first_size) return std::nullopt;
    pictures.push_back({start - first_size, fields.Number(entry + kSizeField, 4)});
  }
  if (pictures.empty() && !fields.Find(fields.FirstDirectory(), kVersionTag)) return std::nullopt;
  return pictures;
}

void MoveIndex(const Marker& marker, size_t old_size, Bytes& jpeg) {
  const Tiff fields(Slice(marker.data, kMpfLabelSize));
  const size_t place = FindMpf(View(jpeg));
  const auto store = [&](uint64_t at, uint64_t number) {
    if (number > UINT32_MAX) throw std::length_error("an MPF index cannot reach past 4 GiB");
    std::copy_n(BytesOf(fields.Stored(static_cast<uint32_t>(number))), 4,
                &jpeg[place + kMpfLabelSize + at]);
  };
  const std::vector<uint64_t> entries = EntriesOf(fields);
  for (const uint64_t entry : entries) {
    if (const uint64_t offset = fields.Number(entry + kOffsetField, 4); offset != 0) {
      store(entry + kOffsetField, offset - (old_size - marker.offset) + (jpeg.size() - place));
    } else if (entry == entries.front()) {
      store(entry + kSizeField, jpeg.size());
    }
  }
}

// As if the index had been read from a JPEG that ends where the TIFF header does.
void IndexTrailer(Metadata& metadata) {
  constexpr uint32_t kPrimaryPicture = 0x30000;
  metadata.trailer_offset = kMpfLabelSize + Tiff::kHeader.size();
  const auto entry = [](uint32_t attributes, uint64_t size, uint64_t offset) {
    return ToBigEndian(attributes, 4) + ToBigEndian(size, 4) + ToBigEndian(offset, 4) +
           ToBigEndian(0, 4);
  };
  const std::string entries =
      entry(kPrimaryPicture, 0, 0) + entry(0, metadata.trailer.size(), Tiff::kHeader.size());
  Marker& marker = metadata.markers.emplace_back(Labelled(kMpfLabel, Tiff::kHeader));
  marker.data +=
      Tiff::Directory({{kVersionTag, Tiff::kUndefinedType, 4, "0100"},
                       {kCountTag, Tiff::kLongType, 1, ToBigEndian(2, 4)},
                       {kEntriesTag, Tiff::kUndefinedType, 2 * kIndexEntrySize, entries}},
                      Tiff::kHeader.size());
}

}  // namespace exactjpeg
