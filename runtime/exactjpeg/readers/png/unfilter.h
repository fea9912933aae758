// Undoes PNG's row filters, for samples of 8 bits.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_UNFILTER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_UNFILTER_H_

#include <cstddef>
#include <cstdint>

namespace exactjpeg {

// A vector holds the largest pixel, so it reaches past the end of a row of smaller pixels.
inline constexpr size_t kMaxPngPixelSize = 4;

// `filtered` has the filter's type, and then `size` bytes. Each of the three buffers needs room for
// one more of the largest pixel. False for an unknown type. On x86-64 it needs SSE4.2.
bool Unfilter(const uint8_t* filtered, const uint8_t* above, uint8_t* row, size_t size,
              size_t pixel_size);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_UNFILTER_H_
