// The zigzag sequence of ITU-T T.81, figure A.6.
#ifndef EXACTDCT_KERNELS_PIPELINE_ZIGZAG_H_
#define EXACTDCT_KERNELS_PIPELINE_ZIGZAG_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// The coefficient 8v + u at each position. The sequence takes the diagonals v + u in turn, going
// down the odd ones and up the even ones.
inline constexpr std::array<uint8_t, 64> kZigzag = [] {
  std::array<uint8_t, 64> table{};
  size_t position = 0;
  for (size_t diagonal = 0; diagonal < 15; ++diagonal) {
    for (size_t step = 0; step <= diagonal; ++step) {
      const size_t v = diagonal % 2 == 1 ? step : diagonal - step, u = diagonal - v;
      if (v < 8 && u < 8) table[position++] = static_cast<uint8_t>(8 * v + u);
    }
  }
  return table;
}();
static_assert(kZigzag[1] == 1 && kZigzag[2] == 8 && kZigzag[35] == 56 && kZigzag[63] == 63);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_PIPELINE_ZIGZAG_H_
