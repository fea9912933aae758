#ifndef EXACTDCT_TESTS_SUPPORT_RANGE_H_
#define EXACTDCT_TESTS_SUPPORT_RANGE_H_

#include <algorithm>
#include <cmath>

namespace support {

// From video's range. Halves go up for luma, and down for chroma, whose ends so reach 0 and the
// top.
inline int FullRange(int sample, int bits, bool is_chroma) {
  const int unit = 1 << (bits - 8), top = 256 * unit - 1, centre = 128 * unit;
  const double full = is_chroma ? centre + std::ceil((sample - centre) * top / (224.0 * unit) - 0.5)
                                : std::floor((sample - 16 * unit) * top / (219.0 * unit) + 0.5);
  return std::clamp(static_cast<int>(full), 0, top);
}

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_RANGE_H_
