#include "runtime/exactjpeg/readers/picture.h"

#include "runtime/exactjpeg/readers/jpeg/stream.h"

namespace exactjpeg {

void Picture::SetSize(uint32_t new_width, uint32_t new_height, const ReadOptions& options,
                      Storage storage) {
  options.CheckSize(name, new_width, new_height, storage);
  width = new_width;
  height = new_height;
}

void PictureReader::SetMetadata(Metadata metadata) {
  const bool is_rgb = picture_.colour_space == JCS_RGB && !options_.grey;
  if (options_.strip) Strip(metadata, options_.keeps, is_rgb, picture_.name);
  picture_.metadata = std::move(metadata);
}

std::unique_ptr<PictureReader> ReadPicture(FileFormat format, InputFile& input,
                                           const ReadOptions& options) {
  if (format == FileFormat::kPnm) return ReadPnm(input, options);
  if (format == FileFormat::kPam) return ReadPam(input, options);
  if (format == FileFormat::kBmp) return ReadBmp(input, options);
  if (format == FileFormat::kPng) return ReadPng(input, options);
  return ReadJpeg(JpegStream(input, options).Next(), options);
}

std::unique_ptr<PictureReader> ReadNextFrame(const Picture& last, InputFile& input,
                                             const ReadOptions& options, bool is_video) {
  if (!StartsNetpbm(input)) return nullptr;
  try {
    auto next = ReadPicture(DetectFormat(input), input, options);
    if (next->picture().width == last.width && next->picture().height == last.height) return next;
  } catch (const Error&) {
    if (is_video) throw;
  }
  Warn(input.name(), "holds more pictures, of another size or damaged; pamsplit separates them");
  return nullptr;
}

}  // namespace exactjpeg
