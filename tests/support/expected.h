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
