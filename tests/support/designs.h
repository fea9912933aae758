// The paper's three designs, and how far each can be from the true DCT.
#ifndef EXACTDCT_TESTS_SUPPORT_DESIGNS_H_
#define EXACTDCT_TESTS_SUPPORT_DESIGNS_H_

#include <array>
#include <cmath>

#include "tests/support/expected.h"

namespace support {

struct Design {
  const char* name;
  int frs;
  double stated_error;  // in F, for 8-bit samples, as exactdct.h states it
};

inline constexpr Design kDesigns[] = {{"dm", EXACTDCT_FRS_DM, 0.90},
                                      {"ef437", EXACTDCT_FRS_EF437, 0.19},
                                      {"ef12", EXACTDCT_FRS_EF12, 18.9}};

// The error in F of each value that a design gives for these blocks, to within 2^-16.
inline std::vector<double> Errors(const Blocks& blocks, const exactdct_options& options) {
  const Values values = Plan(Filled<FractionBits>(15), options).Transform(blocks);
  const Expected expected(blocks);
  std::vector<double> errors(values.size());
  for (size_t i = 0; i < values.size(); ++i) errors[i] = values[i] * 0x1p-15 - expected.Real(i);
  return errors;
}

// The largest error of each coefficient over all blocks. The error is linear in the samples, so the
// worst block has each at an extreme, by the sign of the error that it causes alone.
inline std::array<double, 64> WorstErrors(int frs, int bits) {
  Blocks impulses(64), worst(128);
  for (size_t i = 0; i < 64; ++i) impulses[i][i] = 2047;
  const std::vector<double> responses = Errors(impulses, Options(12, frs));
  const int low = -(1 << (bits - 1)), high = -low - 1;
  for (size_t n = 0; n < 128; ++n) {
    for (size_t i = 0; i < 64; ++i) {
      worst[n][i] = (responses[64 * i + n / 2] > 0) == (n % 2 == 0) ? high : low;
    }
  }
  const std::vector<double> errors = Errors(worst, Options(bits, frs));
  std::array<double, 64> largest = {};
  for (size_t n = 0; n < 128; ++n) {
    largest[n / 2] = std::max(largest[n / 2], std::abs(errors[64 * n + n / 2]));
  }
  return largest;
}

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_DESIGNS_H_
