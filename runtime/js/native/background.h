// Puts pixels whose fourth byte is alpha on a background, in place.
#ifndef EXACTDCT_RUNTIME_JS_NATIVE_BACKGROUND_H_
#define EXACTDCT_RUNTIME_JS_NATIVE_BACKGROUND_H_

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace exactdct::js {

// Four pixels, as the compiler's own vectors.
using Pixels = uint32_t __attribute__((vector_size(16)));
using Words = uint16_t __attribute__((vector_size(16)));

inline Pixels LoadPixels(const uint8_t* from) {
  Pixels pixels;
  std::memcpy(&pixels, from, sizeof(pixels));
  return pixels;
}

// round(sum / 255), which is never a tie. The sum is at most 255^2, so no step passes 65407.
// tests/js tries every colour with every alpha.
inline Words Blend(Words colour, Words alpha, Words background) {
  const Words sum = colour * alpha + background * (255 - alpha) + 128;
  return (sum + (sum >> 8)) >> 8;
}

inline void BlendFour(uint8_t* bytes, uint32_t background) {
  const auto even = [](Pixels v) { return reinterpret_cast<Words>(v) & 255; };
  const auto odd = [](Pixels v) { return reinterpret_cast<Words>(v) >> 8; };
  const Pixels pixels = LoadPixels(bytes), behind = Pixels{} + background;
  const auto alpha = reinterpret_cast<Words>(pixels >> 24 | pixels >> 24 << 16);
  const Words blended =
      Blend(even(pixels), alpha, even(behind)) | Blend(odd(pixels), alpha, odd(behind)) << 8;
  std::memcpy(bytes, &blended, sizeof(blended));
}

// Most pictures are opaque throughout, and are only read.
inline bool IsOpaque(const uint8_t* row, size_t width) {
  Pixels all = ~Pixels{};
  size_t x = 0;
  for (; x + 16 <= width; x += 16) {
    const uint8_t* const at = row + 4 * x;
    all &= LoadPixels(at) & LoadPixels(at + 16) & LoadPixels(at + 32) & LoadPixels(at + 48);
  }
  uint32_t alpha = (all[0] & all[1] & all[2] & all[3]) >> 24;
  for (; x < width; ++x) alpha &= row[4 * x + 3];
  return alpha == 255;
}

// The background's bytes are in the order of a pixel's, from the lowest.
inline void PutOnBackground(uint8_t* row, size_t width, uint32_t background) {
  if (IsOpaque(row, width)) return;
  size_t x = 0;
  for (; x + 4 <= width; x += 4) BlendFour(row + 4 * x, background);
  uint8_t rest[sizeof(Pixels)] = {};
  std::memcpy(rest, row + 4 * x, 4 * (width - x));
  BlendFour(rest, background);
  std::memcpy(row + 4 * x, rest, 4 * (width - x));
}

}  // namespace exactdct::js

#endif  // EXACTDCT_RUNTIME_JS_NATIVE_BACKGROUND_H_
