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

  Values For(const Divisors& divisors, bool dead_zone = false) const {
    return Each([&](const oracle::Spectrum& spectrum, size_t i) {
      return oracle::Quantise(spectrum, i, divisors[i], dead_zone);
    });
  }

  Values For(const Zigzag& table, bool dead_zone = false) const {
    // T.81 figure A.6: each coefficient's position in the sequence.
    constexpr size_t kPosition[] = {0,  1,  5,  6,  14, 15, 27, 28, 2,  4,  7,  13, 16, 26, 29, 42,
                                    3,  8,  12, 17, 25, 30, 41, 43, 9,  11, 18, 24, 31, 40, 44, 53,
                                    10, 19, 23, 32, 39, 45, 52, 54, 20, 22, 33, 38, 46, 51, 55, 60,
                                    21, 34, 37, 47, 50, 56, 59, 61, 35, 36, 48, 49, 57, 58, 62, 63};
    const Values natural = For(table.divisors, dead_zone);
    Values values(natural.size());
    for (size_t i = 0; i < values.size(); ++i) values[i - i % 64 + kPosition[i % 64]] = natural[i];
    return values;
  }

  // A dead zone has no effect on these two.
  Values For(const FractionBits& bits, bool /*dead_zone*/ = false) const {
    return Each(
        [&](const oracle::Spectrum& spectrum, size_t i) { return spectrum[i].Round(1, bits[i]); });
  }

  Values For(const Truncated& table, bool /*dead_zone*/ = false) const {
    return Each([&](const oracle::Spectrum& spectrum, size_t i) {
      return spectrum[i].Truncate(table.fraction_bits[i]);
    });
  }

  // F of the value at `index` in a plan's output.
  double Real(size_t index) const { return spectra_[index / 64][index % 64].value; }

 private:
  template <class Output>
  Values Each(Output output) const {
    Values values;
    values.reserve(64 * spectra_.size());
    for (const oracle::Spectrum& spectrum : spectra_) {
      for (size_t i = 0; i < 64; ++i) values.push_back(output(spectrum, i));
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
