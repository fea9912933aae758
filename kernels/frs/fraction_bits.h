// The scale of the output of the paper's designs.
#ifndef EXACTDCT_KERNELS_FRS_FRACTION_BITS_H_
#define EXACTDCT_KERNELS_FRS_FRACTION_BITS_H_

namespace exactdct {

// Fraction bits that the paper's designs keep, at the 8-bit scale. X = 128 k(v) k(u) F is under
// 2^17.7, so these are the most that leave X, or X times the expansion factor, inside int32_t.
inline constexpr int kDempsterMacleodBits = 13;
inline constexpr int kExpansion437Bits = 5;
inline constexpr int kExpansion12Bits = 10;

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_FRS_FRACTION_BITS_H_
