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

constexpr const char* kLegend = R"(
Times are medians, and a spread is the interquartile range (the widest, in a line of several).
A ratio is times faster than the first line of its section. Percentages are of all coefficients.
A frame is one plane of 32,400 blocks, and encodes count luma blocks. On other hardware, a Virtex-6
FPGA, the paper's 8-bit designs reach 475 (dm), 1,187 (ef437) and 1,159 (ef12) such frames a second.)";

}  // namespace

void Table::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    Timing& timing = timings_[run.run_name.function_name];
    const double time = run.GetAdjustedRealTime() / run.counters.at("blocks").value;
    timing.nanoseconds.insert(std::ranges::upper_bound(timing.nanoseconds, time), time);
    timing.counters = run.counters;
  }
}

double Table::Timing::Median() const {
  return (nanoseconds[(nanoseconds.size() - 1) / 2] + nanoseconds[nanoseconds.size() / 2]) / 2;
}

double Table::Timing::Spread() const {
  const size_t last = nanoseconds.size() - 1;
  return 100 * (nanoseconds[last - last / 4] - nanoseconds[last / 4]) / Median();
}

const Table::Timing* Table::Find(const Contender& contender) const {
  const auto entry = timings_.find(BenchmarkName(contender));
  return entry != timings_.end() ? &entry->second : nullptr;
}

void Table::PrintInFull(Section section) const {
  const Timing* peer = Find(section.front());
  std::printf("%s\n", section.front().section.c_str());
  for (const Contender& contender : section) {
    const Timing* timing = Find(contender);
    if (timing == nullptr) continue;
    const double median = timing->Median();
    std::printf("  %-29s %8.2f %6.1f%% %9.0f", contender.name.c_str(), median, timing->Spread(),
                1e9 / (median * kFrameBlocks));
    peer != nullptr ? std::printf(" %6.2f", peer->Median() / median) : std::printf(" %6s", "-");
    for (const char* name : {"misrounded", "refined", "decided"})
      PrintShare(timing->counters, name);
    std::puts("");
  }
}

void Table::PrintBriefly(Section section) const {
  std::printf("%-27s", section.front().section.c_str());
  double spread = Find(section.front())->Spread();
  for (const Contender& contender : section.subspan(1)) {
    std::printf(" %*.2f", static_cast<int>(contender.name.size()) + 1,
                Find(section.front())->Median() / Find(contender)->Median());
    spread = std::max(spread, Find(contender)->Spread());
  }
  std::printf(" %6.1f%%", spread);
  PrintShare(Find(section[1])->counters, "refined");
  std::puts("");
}

void Table::Finalize() {
  std::printf("%-31s %8s %7s %9s %6s %10s %10s %10s\n", "", "ns/block", "spread", "1080p fps",
              "ratio", "misrounded", "fallback", "exact path");
  const auto ran = [this](const Contender& contender) { return Find(contender) != nullptr; };
  std::vector<Section> brief;
  for (auto first = contenders_.begin(); first != contenders_.end();) {
    const auto elsewhere = [&](const Contender& other) { return other.section != first->section; };
    const Section section(first, std::find_if(first, contenders_.end(), elsewhere));
    first += std::ssize(section);
    if (section.front().brief && std::ranges::all_of(section, ran)) {
      brief.push_back(section);
    } else if (std::ranges::any_of(section, ran)) {
      PrintInFull(section);
    }
  }
  if (!brief.empty()) {
    std::printf("\n%-27s", "times faster than islow");
    for (const Contender& contender : brief[0].subspan(1)) {
      std::printf("  %s", contender.name.c_str());
    }
    std::printf(" %7s %10s\n", "spread", "fallback");
    for (const Section section : brief) PrintBriefly(section);
  }
  std::puts(kLegend);
}

}  // namespace bench
