// A seeded choice among all the ways that a program can drive libjpeg.
#ifndef EXACTDCT_TESTS_LIBJPEG_HOOK_SCENARIO_H_
#define EXACTDCT_TESTS_LIBJPEG_HOOK_SCENARIO_H_

#include <functional>
#include <span>

#include "tests/support/jpeg.h"

namespace support {

struct Scenario {
  uint32_t seed;
  size_t width = 0, height = 0;           // 0: small and seeded
  std::span<const uint8_t> choices = {};  // if there are any, in place of the seed
};

// Encodes the scenario's picture with `cinfo`, calling `attach` after jpeg_start_compress. If the
// scenario's mode can suspend, `suspensions` is not null and the seed says so, the destination
// suspends every few bytes, and `suspensions` counts how often.
Bytes Encode(const Scenario& scenario, Compressor& cinfo,
             const std::function<void(j_compress_ptr)>& attach, size_t* suspensions = nullptr);

}  // namespace support

#endif  // EXACTDCT_TESTS_LIBJPEG_HOOK_SCENARIO_H_
