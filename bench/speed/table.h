// Prints Google Benchmark's runs as one table, once they are all in.
#ifndef EXACTDCT_BENCH_SPEED_TABLE_H_
#define EXACTDCT_BENCH_SPEED_TABLE_H_

#include <benchmark/benchmark.h>

#include <map>
#include <span>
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
  using Section = std::span<const Contender>;
  struct Timing {
    std::vector<double> nanoseconds;  // a block, in each repetition, sorted
    benchmark::UserCounters counters;

    double Median() const;
    double Spread() const;  // in per cent
  };

  const Timing* Find(const Contender& contender) const;  // null if a filter left it out
  void PrintInFull(Section section) const;
  void PrintBriefly(Section section) const;

  const Contenders& contenders_;
  std::map<std::string, Timing> timings_;
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_TABLE_H_
