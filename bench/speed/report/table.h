// Prints Google Benchmark's runs as one table, once they are all in.
#ifndef EXACTDCT_BENCH_SPEED_REPORT_TABLE_H_
#define EXACTDCT_BENCH_SPEED_REPORT_TABLE_H_

#include <benchmark/benchmark.h>

#include <chrono>
#include <map>

#include "bench/speed/report/sample.h"
#include "bench/speed/row.h"

namespace bench {

class Table : public benchmark::BenchmarkReporter {
 public:
  explicit Table(const Rows& rows) : rows_(rows) {}

  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;
  void Finalize() override;

 private:
  struct Pairs {
    Sample nanoseconds, peer_nanoseconds, ratios;
  };

  static void PrintRow(const Row& row, const Pairs& pairs, bool noisy);

  const Rows& rows_;
  std::map<std::string, Pairs> pairs_;  // by the row's full name
  std::chrono::steady_clock::time_point start_;
  double others_at_start_ = 0;
  int cores_ = 1;
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_REPORT_TABLE_H_
