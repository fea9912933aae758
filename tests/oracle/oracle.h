// The DCT of ITU-T T.81 A.3.3 in MPFR, straight from its definition. It shares no code and no
// constant with the product.
#ifndef EXACTDCT_TESTS_ORACLE_ORACLE_H_
#define EXACTDCT_TESTS_ORACLE_ORACLE_H_

#include <array>
#include <cstddef>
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

  // Whether |F| < 5/8 of the divisor. That is a whole number of 2^-16, so the floor decides.
  bool IsInDeadZone(int divisor) const { return 8 * magnitude < (int64_t{5} * divisor << 16); }

  // F * 2^fraction_bits, toward zero.
  int32_t Truncate(int fraction_bits) const {
    const int64_t truncated = magnitude >> (16 - fraction_bits);
    return static_cast<int32_t>(value < 0 ? -truncated : truncated);
  }
};

using Spectrum = std::array<Coefficient, 64>;

// Coefficient i of a block as JPEG holds it. DC has no dead zone.
inline int32_t Quantise(const Spectrum& spectrum, size_t i, int divisor, bool dead_zone) {
  return dead_zone && i != 0 && spectrum[i].IsInDeadZone(divisor) ? 0 : spectrum[i].Round(divisor);
}

// Of level-shifted samples of up to 12 bits, row by row. Thread-safe.
Spectrum Dct(const std::array<int, 64>& samples);

}  // namespace oracle

#endif  // EXACTDCT_TESTS_ORACLE_ORACLE_H_
