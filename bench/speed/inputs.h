// The 1080p planes that the benchmark transforms.
#ifndef EXACTDCT_BENCH_SPEED_INPUTS_H_
#define EXACTDCT_BENCH_SPEED_INPUTS_H_

#include <array>
#include <string>

#include "tests/support/jpeg.h"
#include "tests/support/picture.h"

namespace bench {

using support::Picture;

inline constexpr size_t kWidth = 1920, kHeight = 1080, kFrameBlocks = kWidth * kHeight / 64;

struct Frame {
  support::Bytes rgb;
  std::array<Picture, 3> planes;  // Y, Cb and Cr, at 4:2:0
};

// The middle of a PNM, PNG or JPEG file, which is tiled if it is smaller than 1080p.
Frame LoadFrame(const std::string& path);

Picture Tiled(const Picture& picture, size_t width, size_t height);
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

#endif  // EXACTDCT_BENCH_SPEED_INPUTS_H_
