// From rows of pixels to rows of planes, with libjpeg's results.
//
// A sample is a byte, or for 12 bits a uint16_t at any alignment. Nothing is read past a row's last
// sample, but an output must have room for its width rounded up to kRowPadding samples.
#ifndef EXACTDCT_KERNELS_COLOUR_COLOUR_H_
#define EXACTDCT_KERNELS_COLOUR_COLOUR_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/pipeline/kernel.h"
#include "kernels/simd/target.h"

namespace exactdct {

inline constexpr size_t kRowPadding = 64;

using PixelRow = std::array<const uint8_t*, 3>;  // by plane

// Green lies between the other two.
struct RgbOrder {
  uint8_t samples;  // in a pixel: 3 or 4, or 1 if red, green and blue each have a plane
  uint8_t red, green, blue;

  constexpr bool HasBlueFirst() const { return blue < red; }
};

// How a full-size row becomes, or adds to, a row of its plane.
struct Downsampling {
  uint8_t h_expand, v_expand;  // pixels to a sample: 1 to 4
  uint8_t row;                 // which of the v_expand rows this is
};

struct ChromaRow {
  uint8_t* out;   // written with the last of the rows that it is made from
  int16_t* sums;  // carries the others to that one
};

struct YccRow {
  uint8_t* luma;
  std::array<ChromaRow, 2> chroma;  // Cb and Cr
};

struct Bt709Row {
  size_t width;
  size_t h_expand;  // pixels to a sample of chroma: 1 or 2
  bool limited_range;
  int16_t* luma_terms;  // what each pixel's chroma adds to its luma; padded twice over
};

// It repeats the last pixel, up to a multiple of 16 pixels. False if a sample is out of range.
using RgbConverter = bool (*)(const PixelRow& pixels, size_t width, bool blue_first,
                              const YccRow& out);

// A block's samples of 255 overshoot, or those of 0 if they are more. There must be at least
// kOvershootSamples of them, since fewer would be spikes that cost bits, and the block's samples
// must span more than kOvershootRange.
inline constexpr int kOvershootSamples = 16, kOvershootRange = 32;
inline constexpr size_t kOvershootWidth = 256;  // the samples along a strip that one call looks at

// Blocks that overshoot, side by side.
struct OvershotBlocks {
  static constexpr size_t kRoom = 64;

  alignas(64) int16_t samples[8][8 * kRoom];  // less 128
  std::array<uint32_t, kRoom> places;         // of their coefficients, in bytes from `out`
  uint8_t* out;
  size_t count = 0;
};

struct ColourKernel {
  // For chroma with ratios of 1 or 2, or for none if they are 0.
  RgbConverter (*rgb_converter)(RgbOrder order, Downsampling how);

  // Fills whole blocks, to which the row must be padded already.
  void (*downsample)(const uint8_t* row, size_t width, Downsampling how, const ChromaRow& out);

  // Copies every step-th sample, for a step of 1 to 4.
  void (*extract)(const uint8_t* in, size_t count, size_t step, uint8_t* out);

  // From video's limited range, clamping what lies outside it. It writes only `count` samples.
  // This and the next may work in place.
  void (*expand_range)(const uint8_t* in, size_t count, bool is_chroma, uint8_t* out);

  // The top of the range less each sample. One that is out of range stays so.
  void (*complement)(const uint8_t* in, size_t count, uint8_t* out);

  // From BT.709's matrix to JPEG's, and to full range. Each of Y, Cb and Cr may be in place. With
  // null pointers for the chroma that comes in, it is that of the last call.
  void (*convert_bt709)(const Bt709Row& row, const PixelRow& in,
                        const std::array<uint8_t*, 3>& out);

  // Adds to `found` the blocks that overshoot in a strip of bytes, from sample `first` on, with
  // their overshooting samples moved outward by `amount`.
  void (*overshoot)(const Strip& strip, size_t first, int amount, OvershotBlocks& found);
};

// For a target that this CPU runs, and 8 or 12 bits.
const ColourKernel& ColourKernelFor(Target target, int bits);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_COLOUR_COLOUR_H_
