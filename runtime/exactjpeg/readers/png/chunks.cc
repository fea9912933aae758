#include "runtime/exactjpeg/readers/png/chunks.h"

#include <zlib.h>

#include <algorithm>

namespace exactjpeg {
namespace {

constexpr size_t kPngSignatureSize = 8;
constexpr size_t kChunkFrameSize = 12;  // the length, the name and the CRC

bool IsChunkName(std::string_view name) {
  const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
  return name.size() == 4 && std::ranges::all_of(name, is_letter);
}

}  // namespace

PngLayout SurveyPng(InputFile& input) {
  PngLayout layout;
  layout.size = layout.end = kPngSignatureSize;
  for (bool saw_pixels = false;; layout.size = layout.end) {
    const std::string header(input.PeekAt(layout.size, 8));
    const std::string name(Slice(header, 4));
    if (!IsChunkName(name)) {
      if (std::string_view("\0\0\0\0IEND", 8).starts_with(header)) layout.end += header.size();
      return layout;
    }
    const uint64_t size = BigEndian(header, 0, 4);
    if (name == "IEND") {
      layout.end += size == 0 ? kChunkFrameSize : 0;  // any data in it counts as a trailer
      return layout;
    }
    layout.end += kChunkFrameSize + size;
    if (input.PeekAt(layout.end - 1, 1).empty()) {
      layout.cut_chunk = name;
      return layout;
    }
    const bool is_critical = (name[0] & 0x20) == 0;
    const bool left_run = !layout.chunks.empty() && layout.chunks.back().follows_pixels;
    layout.critical_after_pixels |= saw_pixels && is_critical && (name != "IDAT" || left_run);
    if (name == "IDAT") {
      if (!saw_pixels) layout.first_idat_size = size;
      saw_pixels = true;
    } else if (name == "fdAT") {  // an animation's frames are large, and only their presence counts
      layout.chunks.push_back({name, "", saw_pixels});
    } else {
      const std::string_view rest = input.PeekAt(layout.size + 4, size + 8);
      const std::string_view summed = Slice(rest, 0, size + 4);
      const bool damaged =
          crc32_z(0, BytesOf(summed), summed.size()) != BigEndian(rest, size + 4, 4);
      layout.chunks.push_back({name, std::string(Slice(summed, 4)), saw_pixels, damaged});
    }
  }
}

}  // namespace exactjpeg
