// The pictures that the benchmark transforms and encodes.
#ifndef EXACTDCT_BENCH_SPEED_ROWS_INPUTS_H_
#define EXACTDCT_BENCH_SPEED_ROWS_INPUTS_H_

#include <array>
#include <string>

#include "tests/support/jpeg.h"
#include "tests/support/picture.h"

namespace bench {

using support::Picture;

inline constexpr size_t kWidth = 1920, kHeight = 1080;

struct Image {
  size_t width, height;
  support::Bytes rgb;
};

// The middle of a PNM, PNG or JPEG file, which is tiled if it is smaller than 1080p.
Image LoadFrame(const std::string& path);

// The middle of `image`, or tiles of it where it is too small.
Image Resized(const Image& image, size_t width, size_t height);
Image ColourNoise();
Image FromGrey(const Picture& picture);

// Y, Cb or Cr, at 4:2:0.
Picture Component(const Image& image, size_t index);

Picture Screenshot();
Picture Noise();
Picture Text();
Picture FlatAreas();
Picture Gradient();
Picture TwelveBit(const Picture& picture);

// A plane in which every block is one of the 8-bit hard cases of a kind, under these divisors.
struct HardPlane {
  Picture picture;
  support::Divisors divisors;
};
HardPlane HardCasePlane(const std::string& kind);

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROWS_INPUTS_H_
