// The exact decision: on which side of a rounding boundary a coefficient lies.
#ifndef EXACTDCT_KERNELS_ROUNDING_DECIDE_H_
#define EXACTDCT_KERNELS_ROUNDING_DECIDE_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// The sign, -1, 0 or 1, of F - numerator / 2^shift, where F is the value of coefficient 8v + u with
// the given (Ya, Yb, Yc, Yd). For samples of up to 12 bits, shift <= 16, and a fraction that is at
// most 2^15 in magnitude.
int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ROUNDING_DECIDE_H_
