#include "runtime/exactjpeg/readers/options.h"

namespace exactjpeg {

void ReadOptions::CheckSize(const std::string& name, uint32_t width, uint32_t height,
                            Storage storage) const {
  if (width == 0 || height == 0) throw Error(name, "has a width or height of 0");
  if (width > kMaxSide || height > kMaxSide) {
    throw Error(name, std::string(width > kMaxSide ? "is wider" : "is taller") +
                          " than JPEG's limit of 65500 pixels");
  }
  const bool is_costly = storage == Storage::kCostly || holding == Holding::kEverything ||
                         (storage == Storage::kCompressed && holding != Holding::kNothing);
  const uint64_t limit = max_pixels.value_or(is_costly ? kDefaultMaxPixels : 0);
  if (limit != 0 && uint64_t{width} * height > limit) {
    throw Error(name, "claims " + std::to_string(width) + "x" + std::to_string(height) +
                          " pixels, more than the limit of " + std::to_string(limit) +
                          "; -maxpixels 0 lifts it");
  }
}

}  // namespace exactjpeg
