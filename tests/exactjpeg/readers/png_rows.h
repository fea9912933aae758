// A PNG around any zlib stream, with true CRCs, decoded by FastPngRows and by libpng.
#ifndef EXACTDCT_TESTS_EXACTJPEG_READERS_PNG_ROWS_H_
#define EXACTDCT_TESTS_EXACTJPEG_READERS_PNG_ROWS_H_

#include <png.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <cstdlib>
#include <optional>
#include <string>

#include "runtime/exactjpeg/readers/png/fast_rows.h"

namespace exactjpeg {

inline std::string Deflated(std::string_view raster, int level) {
  uLongf size = compressBound(raster.size());
  Bytes stream(size);
  compress2(stream.data(), &size, BytesOf(raster), raster.size(), level);
  return std::string(View(stream).substr(0, size));
}

struct TrialPng {
  size_t width, height, pixel_size, chunk_size;
  std::string stream = {};

  static std::string Framed(const std::string& chunk) {
    const uLong crc = crc32_z(0, BytesOf(chunk), chunk.size());
    return ToBigEndian(chunk.size() - 4, 4) + chunk + ToBigEndian(crc, 4);
  }

  std::string ChunksFromIdat() const {
    std::string chunks;
    for (size_t at = 0; at <= stream.size(); at += chunk_size) {  // the last may be empty
      chunks += Framed("IDAT" + stream.substr(at, chunk_size));
    }
    return chunks + Framed("IEND");
  }

  // Nothing if it gives up.
  std::optional<Bytes> ReadFast() const {
    const std::string data = ChunksFromIdat().substr(8);
    const int file = memfd_create("png", 0);
    if (write(file, data.data(), data.size()) != static_cast<ssize_t>(data.size())) std::abort();
    InputFile input("/proc/self/fd/" + std::to_string(file));
    close(file);
    const auto rows =
        FastPngRows::Make(input, std::min(chunk_size, stream.size()), width, pixel_size);
    Bytes pixels;
    for (size_t y = 0; y < height; ++y) {
      const uint8_t* row = rows->Next();
      if (row == nullptr) return std::nullopt;
      pixels.insert(pixels.end(), row, row + width * pixel_size);
    }
    return rows->EndsWell() ? std::optional(pixels) : std::nullopt;
  }

  // Nothing after an error or a warning.
  std::optional<Bytes> ReadWithLibpng() const {
    constexpr uint8_t kColourTypes[] = {0, 4, 2, 6};
    const std::string header = "IHDR" + ToBigEndian(width, 4) + ToBigEndian(height, 4) + '\x08' +
                               ToBigEndian(kColourTypes[pixel_size - 1], 1) + ToBigEndian(0, 3);
    const std::string file = "\x89PNG\r\n\x1a\n" + Framed(header) + ChunksFromIdat();
    png_image image = {};
    image.version = PNG_IMAGE_VERSION;
    Bytes pixels(width * height * pixel_size);
    const bool read = png_image_begin_read_from_memory(&image, file.data(), file.size()) != 0 &&
                      png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr) != 0;
    return read && image.warning_or_error == 0 ? std::optional(pixels) : std::nullopt;
  }
};

}  // namespace exactjpeg

#endif  // EXACTDCT_TESTS_EXACTJPEG_READERS_PNG_ROWS_H_
