#include "bench/speed/report/table.h"

#include <cstdio>

#include "bench/speed/report/machine.h"

namespace bench {
namespace {

constexpr const char* kLegend = R"(
A ratio is times faster than the peer: the median over adjacent pairs of turns. The spread is their
interquartile range. Sections not named "encode" time the DCT and quantiser on one plane. The last
three columns are shares of all coefficients.)";

void PrintShare(const std::optional<double>& share) {
  if (!share) return;
  *share == 0 ? std::printf(" %10s", "0") : std::printf(" %9.4f%%", 100 * *share);
}

}  // namespace

bool Table::ReportContext(const Context& context) {
  cores_ = context.cpu_info.num_cpus;
  std::printf("%s, %d logical CPUs\n", CpuName().c_str(), cores_);
  std::fflush(stdout);
  start_ = std::chrono::steady_clock::now();
  others_at_start_ = SecondsUsedByOthers();
  return true;
}

void Table::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    Pairs& pairs = pairs_[run.run_name.function_name];
    const double time = 1e9 * run.real_accumulated_time / static_cast<double>(run.iterations);
    const double ratio = run.counters.at("ratio");
    pairs.nanoseconds.Add(time);
    pairs.peer_nanoseconds.Add(time * ratio);
    pairs.ratios.Add(ratio);
  }
}

void Table::PrintRow(const Row& row, const Pairs& pairs, bool noisy) {
  const Contender& contender = *row.contender;
  const double nanoseconds = pairs.nanoseconds.Median();
  std::printf("  %-26s %8.2f %7.0f %6.2f %6.1f%%", row.name.c_str(),
              nanoseconds / static_cast<double>(contender.blocks),
              1e9 * static_cast<double>(contender.pictures) / nanoseconds, pairs.ratios.Median(),
              100 * pairs.ratios.Spread());
  if (noisy || contender.misrounded) std::printf(" %5s", noisy ? "noisy" : "");
  for (const auto& share : {contender.misrounded, contender.refined, contender.decided}) {
    PrintShare(share);
  }
  std::puts("");
}

void Table::Finalize() {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  const double taken = std::max(0.0, (SecondsUsedByOthers() - others_at_start_) / elapsed.count());
  std::printf("%-28s %8s %7s %6s %7s %5s %10s %10s %10s\n", "", "ns/block", "fps", "ratio",
              "spread", "", "misrounded", "fallback", "exact path");
  std::string heading;
  bool any_noisy = false;
  for (const Row& row : rows_.all()) {
    const auto entry = pairs_.find(row.FullName());
    if (entry == pairs_.end()) continue;
    const Pairs& pairs = entry->second;
    if (row.section + row.peer_name != heading) {
      heading = row.section + row.peer_name;
      std::printf("%s, against %s at %.0f fps\n", row.section.c_str(), row.peer_name.c_str(),
                  1e9 * static_cast<double>(row.peer->pictures) / pairs.peer_nanoseconds.Median());
    }
    // Threads that wait for a core give a steady ratio, and a wrong one.
    const int threads = row.contender->threads;
    const bool noisy = pairs.ratios.IsNoisy() || (threads > 1 && cores_ - taken < 0.9 * threads);
    PrintRow(row, pairs, noisy);
    any_noisy |= noisy;
  }
  std::puts(kLegend);
  if (any_noisy) {
    std::printf(
        "\nToo noisy to tell the marked ratios to within a tenth. Other work kept %.1f CPUs busy.\n"
        "Stop it, or ask for more pairs with --benchmark_repetitions.\n",
        taken);
  }
}

}  // namespace bench
