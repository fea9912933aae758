// What is timed, and the choices that its two halves share.
#ifndef EXACTDCT_BENCH_SPEED_ROWS_CATALOGUE_H_
#define EXACTDCT_BENCH_SPEED_ROWS_CATALOGUE_H_

#include <string_view>

#include "bench/speed/row.h"
#include "bench/speed/rows/inputs.h"
#include "runtime/library/threads.h"
#include "tests/support/plan.h"

namespace bench {

struct Method {
  const char* name;
  int frs, estimator;

  std::string NameOn(const char* target) const { return std::string(target) + " " + name; }
  exactdct_options On(const char* target, int bits = 8) const {
    exactdct_options options = support::Options(bits, frs);
    options.estimator = estimator;
    options.target = target;
    return options;
  }
};

inline constexpr Method kShiftAdd = {"shift-add", EXACTDCT_FRS_EXACT, EXACTDCT_ESTIMATOR_SHIFT_ADD};
inline constexpr Method kMultiply = {"multiply", EXACTDCT_FRS_EXACT, EXACTDCT_ESTIMATOR_MULTIPLY};

// This machine's best target, and all others but those kept for old CPUs.
inline bool IsMainTarget(std::string_view target) {
  return target == support::Targets().front() || (target != "sse4" && target != "scalar");
}

// 1, 2, 4 and so on, as far as this machine goes.
inline std::vector<int> ThreadCounts() {
  std::vector<int> counts;
  for (int n = 1; n <= static_cast<int>(exactdct::AllowedThreads(0)); n *= 2) counts.push_back(n);
  return counts;
}

inline std::string ThreadsName(int threads) {
  return std::to_string(threads) + (threads == 1 ? " thread" : " threads");
}

// The DCT and quantiser alone. Here and below, the photograph must outlive the rows.
void AddTransforms(const Image& photograph, Rows& rows);

// The same, a few packed blocks at a time.
void AddCalls(const Image& photograph, Rows& rows);

// Whole JPEG files.
void AddEncodes(const Image& photograph, Rows& rows);

// Whole runs of exactjpeg.
void AddProgramRuns(const Image& photograph, Rows& rows);

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROWS_CATALOGUE_H_
