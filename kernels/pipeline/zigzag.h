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

// A shuffle stays within 16 bytes, which is one row of int16_t values. This is the byte of `row`
// that goes to a byte of the zigzag, or 0x80, which gives zero.
constexpr uint8_t ZigzagByte(size_t row, size_t byte) {
  const size_t from = kZigzag[byte / 2];
  return static_cast<uint8_t>(from / 8 == row ? 2 * (from % 8) + byte % 2 : 0x80);
}

// For each run of kLength values of the zigzag: a bit for each row that it draws on.
template <size_t kLength>
inline constexpr auto kZigzagRows = [] {
  std::array<size_t, 64 / kLength> rows{};
  for (size_t i = 0; i < 64; ++i) rows[i / kLength] |= size_t{1} << kZigzag[i] / 8;
  return rows;
}();

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_PIPELINE_ZIGZAG_H_
