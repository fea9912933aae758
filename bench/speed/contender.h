// One line of the benchmark's table, and the functions that make them.
#ifndef EXACTDCT_BENCH_SPEED_CONTENDER_H_
#define EXACTDCT_BENCH_SPEED_CONTENDER_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "bench/speed/inputs.h"

namespace bench {

// What verifying a contender gives: something to time, and what was learnt of its output.
struct Prepared {
  std::function<void()> run;
  size_t blocks = kFrameBlocks;      // in one run
  std::optional<double> misrounded;  // share of the coefficients
  std::optional<double> refined;     // share in doubt after the first estimate
  std::optional<double> decided;     // share that needed the exact decision
};

struct Contender {
  std::string section;  // ratios are to the first contender of a section
  std::string name;
  std::function<Prepared()> prepare;  // throws if our output is wrong
  bool brief = false;  // on a section's first contender: the section is one line of ratios
};

using Contenders = std::vector<Contender>;

// The DCT and quantiser alone.
void AddTransforms(const Frame& frame, Contenders& contenders);

// Whole JPEG files.
void AddEncodes(const Frame& frame, Contenders& contenders);

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_CONTENDER_H_
