#include "runtime/exactjpeg/readers/bmp/run_lengths.h"

namespace exactjpeg {
namespace {

// What follows a count of 0. A higher value counts pixels that are stored as they are.
enum RleEscape : uint8_t { kEndOfRow, kEndOfPicture, kJump };

}  // namespace

RunLengths::RunLengths(InputFile& input, const BmpHeader& header)
    : header_(header),
      name_(input.name()),
      data_(input.PeekAt(header.pixels_at, UINT32_MAX)),
      starts_(header.height) {
  Place place;
  while (place.y < header.height) {
    starts_[place.y] = place;
    place = Run(place, nullptr);
  }
  const bool end_follows = data_.size() >= place.at + 2 && BigEndian(data_, place.at, 2) == 1;
  size_ = place.at + (end_follows ? 2 : 0);
}

void RunLengths::Decode(size_t y, Bytes& indices) const {
  indices.assign(header_.width, 0);
  if (const std::optional<Place>& start = starts_[y]) Run(*start, indices.data());
}

RunLengths::Place RunLengths::Run(Place place, uint8_t* indices) const {
  const auto take = [&](size_t count) {
    if (data_.size() - place.at < count) {
      throw Error(name_, "truncated: it ends before its last pixel");
    }
    place.at += count;
    return BytesOf(data_) + place.at - count;
  };
  // Some writers code the padding that the row would have had without compression.
  const size_t padded_width = (header_.width * header_.bits + 31) / 32 * 32 / header_.bits;
  const auto put = [&](size_t count, const uint8_t* bytes, size_t step) {
    if (place.x + count > padded_width) throw Error(name_, "bad BMP: a run overflows its row");
    for (size_t i = 0; indices != nullptr && i < count && place.x + i < header_.width; ++i) {
      indices[place.x + i] =
          header_.bits == 8 ? bytes[i * step] : bytes[i / 2 * step] >> (i % 2 == 0 ? 4 : 0) & 15;
    }
    place.x += count;
  };

  for (const size_t row = place.y; place.y == row;) {
    // A full last row needs no code to end it.
    if (place.at == data_.size() && place.x >= header_.width) return {place.at, 0, row + 1};
    const uint8_t* code = take(2);
    if (code[0] > 0) {
      put(code[0], &code[1], 0);
    } else if (code[1] == kEndOfRow || code[1] == kEndOfPicture) {
      return {place.at, 0, code[1] == kEndOfRow ? row + 1 : header_.height};
    } else if (code[1] == kJump) {
      const uint8_t* distance = take(2);
      place.x += distance[0];
      place.y += distance[1];
    } else {
      put(code[1], take((code[1] * header_.bits + 15) / 16 * 2), 1);
    }
  }
  return place;
}

}  // namespace exactjpeg
