// Grey pictures for the tests and benchmarks.
#ifndef EXACTDCT_TESTS_SUPPORT_PICTURE_H_
#define EXACTDCT_TESTS_SUPPORT_PICTURE_H_

#include <string>
#include <vector>

#include "tests/support/blocks.h"

namespace support {

struct Picture {
  size_t width = 0, height = 0;
  std::vector<int> samples;  // level-shifted

  // With the last column and row replicated.
  Blocks ToBlocks() const;
};

template <class Sample>
Picture Draw(size_t width, size_t height, Sample sample) {
  Picture picture = {width, height, std::vector<int>(width * height)};
  for (size_t i = 0; i < width * height; ++i) picture.samples[i] = sample(i % width, i / width);
  return picture;
}

// A PNG, or a PGM with a plain header, from Debian's libjxl-testdata.
Picture Photograph(const std::string& name);

inline constexpr const char* kFlower = "jxl/flower/flower.pgm";
inline constexpr const char* kSmallPhotographs[] = {
    "jxl/flower/flower_small.g.depth8.pgm",
    "external/wesaturate/500px/cvo9xd_keong_macan_srgb8.png",
    "external/wesaturate/500px/u76c0g_bliznaca_srgb8.png"};

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_PICTURE_H_
