// The DCT of ITU-T T.81 A.3.3 in MPFR, straight from its definition. It shares no code and no
// constant with the product.
#ifndef EXACTDCT_TESTS_ORACLE_ORACLE_H_
#define EXACTDCT_TESTS_ORACLE_ORACLE_H_

#include <array>
#include <cstdint>

namespace oracle {

struct Coefficient {
  double value;
  int64_t magnitude;  // floor(|F| * 2^16), exactly, which settles every rounding that we offer

  // round(F * 2^fraction_bits / divisor), ties away from zero.
  int32_t Round(int divisor, int fraction_bits = 0) const {
    const int64_t rounded = ((magnitude >> (15 - fraction_bits)) + divisor) / (2 * divisor);
    return static_cast<int32_t>(value < 0 ? -rounded : rounded);
  }

  // F * 2^fraction_bits, toward zero.
  int32_t Truncate(int fraction_bits) const {
    const int64_t truncated = magnitude >> (16 - fraction_bits);
    return static_cast<int32_t>(value < 0 ? -truncated : truncated);
  }
};

using Spectrum = std::array<Coefficient, 64>;

// Of level-shifted samples of up to 12 bits, row by row. Thread-safe.
Spectrum Dct(const std::array<int, 64>& samples);

}  // namespace oracle

#endif  // EXACTDCT_TESTS_ORACLE_ORACLE_H_
