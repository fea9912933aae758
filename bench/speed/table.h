// Prints Google Benchmark's runs as one table, once they are all in.
#ifndef EXACTDCT_BENCH_SPEED_TABLE_H_
#define EXACTDCT_BENCH_SPEED_TABLE_H_

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

#include "bench/speed/contender.h"

namespace bench {

inline std::string BenchmarkName(const Contender& contender) {
  return contender.section + "/" + contender.name;
}

class Table : public benchmark::BenchmarkReporter {
 public:
  explicit Table(const Contenders& contenders) : contenders_(contenders) {}

  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override;
  void Finalize() override;

 private:
  struct Timing {
    std::vector<double> nanoseconds;  // a block, in each repetition
    benchmark::UserCounters counters;
  };

  const Contenders& contenders_;
  std::map<std::string, Timing> timings_;
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_TABLE_H_
