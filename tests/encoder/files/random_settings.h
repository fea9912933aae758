// A seeded choice of everything but the size, the threads and the options.
#ifndef EXACTDCT_TESTS_ENCODER_FILES_RANDOM_SETTINGS_H_
#define EXACTDCT_TESTS_ENCODER_FILES_RANDOM_SETTINGS_H_

#include <vector>

#include "tests/encoder/files/encoding.h"

namespace support {

struct RandomSettings : FileSettings {
  RandomSettings(Random& random, size_t width, size_t height, int format = -1);
  RandomSettings(const RandomSettings&) = delete;
  RandomSettings& operator=(const RandomSettings&) = delete;

  int ComponentCount() const;

  // Those that only coefficients may have, too.
  void ChooseAnyFactors(Random& random) { ChooseComponents(random, false); }
  void LeaveTablesToTheEncoder();

 private:
  void ChooseComponents(Random& random, bool whole_ratios);
  void ChooseMetadata(Random& random);

  Divisors tables_[4];
  exactdct_marker markers_[3];
  exactdct_component components_[4];
  std::vector<exactdct_scan> scans_;
};

// A legal one. It may be sequential, and may leave out what a progressive one need not code.
std::vector<exactdct_scan> RandomScript(Random& random, int components, int precision);

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_RANDOM_SETTINGS_H_
