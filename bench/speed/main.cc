// exactdct-speed [PICTURE] [--benchmark_...]
#include <benchmark/benchmark.h>

#include <cstdio>
#include <memory>

#include "bench/speed/contender.h"
#include "bench/speed/table.h"

namespace bench {
namespace {

void PrintHelp() {
  std::puts(
      "usage: exactdct-speed [PICTURE] [--benchmark_filter=REGEX] [--benchmark_out=FILE.json] ...\n"
      "Times the exact DCT beside its peers on the middle 1920x1080 of a PNM, PNG or JPEG file.\n"
      "Every output of ours is first checked against an MPFR oracle.");
}

// Preparing waits for the first run, so that a filter spares the oracle's work too.
void Register(const Contender& contender) {
  const auto measure = [&contender,
                        prepared = std::make_shared<Prepared>()](benchmark::State& state) {
    if (!prepared->run) {
      try {
        *prepared = contender.prepare();
      } catch (const std::exception& error) {
        throw std::runtime_error(BenchmarkName(contender) + ": " + error.what());
      }
    }
    prepared->run();  // the last contender had the caches
    while (state.KeepRunning()) prepared->run();
    state.counters["blocks"] = static_cast<double>(prepared->blocks);
    if (prepared->misrounded) state.counters["misrounded"] = *prepared->misrounded;
    if (prepared->refined) state.counters["refined"] = *prepared->refined;
    if (prepared->decided) state.counters["decided"] = *prepared->decided;
  };
#ifndef __clang_analyzer__  // which does not see that the registry owns the benchmark
  benchmark::RegisterBenchmark(BenchmarkName(contender).c_str(), measure)->UseRealTime();
#endif
}

int Run(std::vector<std::string> arguments) {
  // The user's own flags come later, and so override these.
  arguments.insert(arguments.begin() + 1,
                   {"--benchmark_repetitions=15", "--benchmark_min_time=0.02",
                    "--benchmark_enable_random_interleaving=true"});
  std::vector<char*> pointers;
  pointers.reserve(arguments.size());
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  int count = static_cast<int>(pointers.size());
  benchmark::Initialize(&count, pointers.data(), PrintHelp);
  if (count > 2 || (count == 2 && pointers[1][0] == '-')) {
    throw std::runtime_error(std::string("unexpected argument ") + pointers[count - 1]);
  }

  const Frame frame = LoadFrame(count == 2 ? pointers[1] : DEFAULT_PICTURE);
  Contenders contenders;
  AddTransforms(frame, contenders);
  AddEncodes(frame, contenders);
  for (const Contender& contender : contenders) Register(contender);
  std::fputs("Verifying and timing; a full run takes a minute or two.\n", stderr);
  Table table(contenders);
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
