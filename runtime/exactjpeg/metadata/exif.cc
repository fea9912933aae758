#include "runtime/exactjpeg/metadata/exif.h"

#include <algorithm>

namespace exactjpeg {
namespace {

constexpr uint32_t kOrientationTag = 0x112;
constexpr uint32_t kExifDirectoryTag = 0x8769;
constexpr uint32_t kColourSpaceTag = 0xa001;
constexpr uint32_t kInteropDirectoryTag = 0xa005;
constexpr uint32_t kInteropIndexTag = 1;
constexpr uint32_t kByteType = 1;
constexpr uint32_t kShortType = 3;

// What is missing, or lies outside the data, reads as 0.
class Tiff {
 public:
  explicit Tiff(std::string_view data) : data_(data) {}

  uint32_t FirstDirectory() const { return Number(data_, 4, 4); }

  // Twelve bytes: the tag, the type, the count, and the value or its offset.
  std::string_view Entry(uint64_t directory, uint32_t tag) const {
    const uint32_t count = directory == 0 ? 0 : Number(data_, directory, 2);
    for (uint64_t index = 0; index < count; ++index) {
      const std::string_view entry = Slice(data_, directory + 2 + 12 * index, 12);
      if (Number(entry, 0, 2) == tag) return entry;
    }
    return {};
  }

  uint32_t Value(uint64_t directory, uint32_t tag) const {
    const std::string_view entry = Entry(directory, tag);
    const uint32_t type = Number(entry, 2, 2);
    return Number(entry, 8, type == kByteType ? 1 : type == kShortType ? 2 : 4);
  }

 private:
  uint32_t Number(std::string_view bytes, uint64_t at, size_t size) const {
    return data_.starts_with("II") ? LittleEndian(bytes, at, size) : BigEndian(bytes, at, size);
  }

  std::string_view data_;
};

}  // namespace

uint32_t OrientationOf(std::string_view tiff) {
  const Tiff exif(tiff);
  return std::max(exif.Value(exif.FirstDirectory(), kOrientationTag), 1U);
}

std::optional<Marker> OrientationAlone(uint32_t orientation) {
  if (orientation < 2 || orientation > 8) return std::nullopt;
  const std::string header = "MM" + ToBigEndian(42, 2) + ToBigEndian(8, 4);
  const std::string entry = ToBigEndian(kOrientationTag, 2) + ToBigEndian(kShortType, 2) +
                            ToBigEndian(1, 4) + ToBigEndian(orientation << 16, 4);
  return Labelled(kExifLabel, header + ToBigEndian(1, 2) + entry + ToBigEndian(0, 4));
}

bool SaysAdobeRgb(std::string_view tiff) {
  constexpr uint32_t kUncalibrated = 0xffff;
  const Tiff exif(tiff);
  const uint32_t directory = exif.Value(exif.FirstDirectory(), kExifDirectoryTag);
  const uint32_t interop = exif.Value(directory, kInteropDirectoryTag);
  return exif.Value(directory, kColourSpaceTag) == kUncalibrated &&
         Slice(exif.Entry(interop, kInteropIndexTag), 8, 3) == "R03";
}

}  // namespace exactjpeg
