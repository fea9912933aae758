// exactdct-speed [PICTURE] [--all] [--benchmark_...]
#include <benchmark/benchmark.h>

#include <cstdio>

#include "bench/speed/pairs.h"
#include "bench/speed/report/machine.h"
#include "bench/speed/report/table.h"
#include "bench/speed/rows/catalogue.h"

namespace bench {
namespace {

void PrintHelp() {
  std::puts(
      "usage: exactdct-speed [PICTURE] [--all] [--benchmark_...]\n"
      "Times exactdct beside libjpeg-turbo on the middle 1920x1080 of a PNM, PNG or JPEG file.\n"
      "Every output of ours is first verified. With no flags, prints the headline rows.\n"
      "  --all                      every row\n"
      "  --benchmark_filter=REGEX   the rows, out of all, whose SECTION/NAME/ matches\n"
      "  --benchmark_list_tests     their names alone\n"
      "  --benchmark_repetitions=N  pairs of turns for each row\n"
      "  --benchmark_min_time=S     seconds in a turn, at least\n"
      "  --benchmark_out=FILE       every pair, as JSON");
}

int Run(std::vector<std::string> arguments) {
  const bool all = std::erase(arguments, "--all") != 0;
  // The user's own flags come later, and so override these.
  arguments.insert(arguments.begin() + 1,
                   {"--benchmark_repetitions=40", "--benchmark_min_time=0.004",
                    "--benchmark_enable_random_interleaving=true"});
  std::vector<char*> pointers;
  pointers.reserve(arguments.size());
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  int count = static_cast<int>(pointers.size());
  benchmark::Initialize(&count, pointers.data(), PrintHelp);
  if (count > 2 || (count == 2 && pointers[1][0] == '-')) {
    throw std::runtime_error(std::string("unexpected argument ") + pointers[count - 1]);
  }
  benchmark::AddCustomContext("cpu", CpuName());

  const Image photograph = LoadFrame(count == 2 ? pointers[1] : DEFAULT_PICTURE);
  Rows rows;
  AddTransforms(photograph, rows);
#ifdef HAVE_JSIMD
  AddCalls(photograph, rows);
#endif
  AddEncodes(photograph, rows);
  AddProgramRuns(photograph, rows);
  const bool headline = !all && benchmark::GetBenchmarkFilter().empty();
  for (const Row& row : rows.all()) {
    if (!headline || row.shown == Shown::kByDefault) RegisterPairs(row);
  }
  Table table(rows);
  return benchmark::RunSpecifiedBenchmarks(&table) != 0 ? 0 : 1;
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  try {
    return bench::Run({argv, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "exactdct-speed: %s\n", error.what());
    return 1;
  }
}
