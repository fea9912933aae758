// From rows of pixels to rows of planes, with libjpeg's results.
//
// A sample is a byte, or for 12 bits a uint16_t at any alignment. Nothing is read past a row's last
// sample, but an output must have room for its width rounded up to kRowPadding samples.
#ifndef EXACTDCT_KERNELS_COLOUR_COLOUR_H_
#define EXACTDCT_KERNELS_COLOUR_COLOUR_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/target.h"

namespace exactdct {

inline constexpr size_t kRowPadding = 64;

struct RgbOrder {
  uint8_t samples;  // in a pixel: 3 or 4
  uint8_t red, green, blue;
};

// How a full-size row of chroma becomes, or adds to, a row of its plane.
struct Downsampling {
  enum Row : uint8_t { kOnly, kUpper, kLower };
  size_t across;  // 1 or 2
  Row row;
};

struct ChromaRow {
  uint8_t* out;   // not written for an upper row
  int16_t* sums;  // carries an upper row to the lower one
};

struct YccRow {
  uint8_t* luma;
  std::array<ChromaRow, 2> chroma;  // with null pointers for grey
};

// Those that fill a row of a plane repeat the last pixel, up to a multiple of 16 pixels.
struct ColourKernel {
  // False if a sample is out of range.
  bool (*convert_rgb)(const uint8_t* pixels, size_t width, RgbOrder order, Downsampling how,
                      const YccRow& out);

  // The row must be padded already.
  void (*downsample)(const uint8_t* row, size_t width, Downsampling how, const ChromaRow& out);

  // Copies every step-th sample, for a step of 1 to 4.
  void (*extract)(const uint8_t* in, size_t count, size_t step, uint8_t* out);

  // From video's limited range, clamping what lies outside it. May work in place.
  void (*expand_range)(const uint8_t* in, size_t count, bool is_chroma, uint8_t* out);
};

// For a target that this CPU runs, and 8 or 12 bits.
const ColourKernel& ColourKernelFor(Target target, int bits);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_COLOUR_COLOUR_H_
