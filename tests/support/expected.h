// What the oracle says that a plan must give.
#ifndef EXACTDCT_TESTS_SUPPORT_EXPECTED_H_
#define EXACTDCT_TESTS_SUPPORT_EXPECTED_H_

#include <string>
#include <vector>

#include "tests/oracle/oracle.h"
#include "tests/support/plan.h"

namespace support {

class Expected {
 public:
  explicit Expected(const Blocks& blocks) {
    for (const Block& block : blocks) spectra_.push_back(oracle::Dct(block));
  }

  Values For(const Divisors& divisors) const { return For(divisors, FractionBits{}); }
  Values For(const FractionBits& bits) const { return For(Filled<Divisors>(1), bits); }

  Values For(const Zigzag& table) const {
    // T.81 figure A.6: each coefficient's position in the sequence.
    constexpr size_t kPosition[] = {0,  1,  5,  6,  14, 15, 27, 28, 2,  4,  7,  13, 16, 26, 29, 42,
                                    3,  8,  12, 17, 25, 30, 41, 43, 9,  11, 18, 24, 31, 40, 44, 53,
                                    10, 19, 23, 32, 39, 45, 52, 54, 20, 22, 33, 38, 46, 51, 55, 60,
                                    21, 34, 37, 47, 50, 56, 59, 61, 35, 36, 48, 49, 57, 58, 62, 63};
    const Values natural = For(table.divisors);
    Values values(natural.size());
    for (size_t i = 0; i < values.size(); ++i) values[i - i % 64 + kPosition[i % 64]] = natural[i];
    return values;
  }

  Values For(const Truncated& table) const {
    Values values;
    for (const oracle::Spectrum& spectrum : spectra_) {
      for (size_t i = 0; i < 64; ++i)
        values.push_back(spectrum[i].Truncate(table.fraction_bits[i]));
    }
    return values;
  }

  // F of the value at `index` in a plan's output.
  double Real(size_t index) const { return spectra_[index / 64][index % 64].value; }

 private:
  Values For(const Divisors& divisors, const FractionBits& bits) const {
    Values values;
    values.reserve(64 * spectra_.size());
    for (const oracle::Spectrum& spectrum : spectra_) {
      for (size_t i = 0; i < 64; ++i) values.push_back(spectrum[i].Round(divisors[i], bits[i]));
    }
    return values;
  }

  std::vector<oracle::Spectrum> spectra_;
};

// Empty if the two are equal, and else the first place where they differ.
inline std::string Mismatch(const Values& actual, const Values& expected) {
  if (actual.size() != expected.size() || actual.empty()) return "wrong number of values";
  if (actual == expected) return "";
  size_t i = 0;
  while (actual[i] == expected[i]) ++i;
  return "misrounded: block " + std::to_string(i / 64) + ", coefficient " + std::to_string(i % 64) +
         " is " + std::to_string(actual[i]) + ", not " + std::to_string(expected[i]);
}

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_EXPECTED_H_
