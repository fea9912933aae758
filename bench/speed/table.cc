#include "bench/speed/table.h"

#include <algorithm>
#include <cstdio>

namespace bench {
namespace {

void PrintShare(const benchmark::UserCounters& counters, const char* name) {
  const auto entry = counters.find(name);
  if (entry == counters.end()) {
    std::printf(" %10s", "-");
  } else if (entry->second.value == 0) {
    std::printf(" %10s", "0");
  } else {
    std::printf(" %9.4f%%", 100 * entry->second.value);
  }
}

}  // namespace

void Table::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    Timing& timing = timings_[run.run_name.function_name];
    timing.nanoseconds.push_back(run.GetAdjustedRealTime() / run.counters.at("blocks").value);
    timing.counters = run.counters;
  }
}

void Table::Finalize() {
  std::printf("%-31s %8s %7s %9s %6s %10s %10s %10s\n", "", "ns/block", "spread", "1080p fps",
              "ratio", "misrounded", "fallback", "exact path");
  std::string section;
  double peer = 0;  // zero if a filter left it out
  for (const Contender& contender : contenders_) {
    const auto entry = timings_.find(BenchmarkName(contender));
    if (entry == timings_.end()) continue;
    std::vector<double>& times = entry->second.nanoseconds;
    std::ranges::sort(times);
    const size_t last = times.size() - 1;
    const double median = (times[last / 2] + times[times.size() / 2]) / 2;
    if (contender.section != section) {
      section = contender.section;
      const bool is_first = &contender == &contenders_[0] || (&contender)[-1].section != section;
      peer = is_first ? median : 0;
      std::printf("%s\n", section.c_str());
    }
    std::printf("  %-29s %8.2f %6.1f%% %9.0f", contender.name.c_str(), median,
                100 * (times[last - last / 4] - times[last / 4]) / median,
                1e9 / (median * kFrameBlocks));
    peer != 0 ? std::printf(" %6.2f", peer / median) : std::printf(" %6s", "-");
    for (const char* name : {"misrounded", "refined", "decided"}) {
      PrintShare(entry->second.counters, name);
    }
    std::printf("\n");
  }
  std::printf(
      "\nMedians; the spread is the interquartile range. A ratio is times faster than the first "
      "line"
      "\nof its section. The last three columns are shares of all coefficients. A frame is one "
      "plane"
      "\nof 32,400 blocks; encodes count luma blocks. On other hardware, the paper's 8-bit designs"
      "\nreach 475 (dm), 1,187 (ef437) and 1,159 (ef12) such frames a second on a Virtex-6 "
      "FPGA.\n");
}

}  // namespace bench
