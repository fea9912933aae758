#ifndef EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_
#define EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_

#include <array>

namespace support {

// libjpeg's arithmetic, which before version 3 it has only for 8 bits.
inline std::array<int, 3> YccOf(int red, int green, int blue, int bits) {
  const int chroma_bias = (1 << (bits + 15)) + 32767;
  return {(19595 * red + 38470 * green + 7471 * blue + 32768) >> 16,
          (-11059 * red - 21709 * green + 32768 * blue + chroma_bias) >> 16,
          (32768 * red - 27439 * green - 5329 * blue + chroma_bias) >> 16};
}

}  // namespace support

#endif  // EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_
