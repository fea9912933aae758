#include "runtime/exactjpeg/readers/picture.h"

#include "runtime/exactjpeg/readers/jpeg/file.h"

namespace exactjpeg {

void Picture::SetSize(uint32_t new_width, uint32_t new_height, const ReadOptions& options,
                      bool proven) {
  if (new_width == 0 || new_height == 0) throw Error(name, "has a width or height of 0");
  if (new_width > kMaxSide || new_height > kMaxSide) {
    throw Error(name, std::string(new_width > kMaxSide ? "is wider" : "is taller") +
                          " than JPEG's limit of 65500 pixels");
  }
  width = new_width;
  height = new_height;
  const uint64_t limit = options.max_pixels.value_or(proven ? 0 : kMaxUnprovenPixels);
  if (limit != 0 && uint64_t{width} * height > limit) {
    throw Error(name, "claims " + std::to_string(width) + "x" + std::to_string(height) +
                          " pixels, more than the limit of " + std::to_string(limit) +
                          "; -maxpixels 0 lifts it");
  }
}

void PictureReader::SetMetadata(Metadata metadata) {
  if (options_.strip) Strip(metadata, picture_.colour_space == JCS_RGB && !options_.grey);
  picture_.metadata = std::move(metadata);
}

std::unique_ptr<PictureReader> ReadPicture(Format format, Input& input,
                                           const ReadOptions& options) {
  if (format == Format::kPnm) return ReadPnm(input, options);
  if (format == Format::kPam) return ReadPam(input, options);
  if (format == Format::kBmp) return ReadBmp(input, options);
  if (format == Format::kPng) return ReadPng(input, options);
  return ReadJpeg(TakeJpegFile(input, options, 1), options);
}

}  // namespace exactjpeg
