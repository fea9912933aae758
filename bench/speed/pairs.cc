#include "bench/speed/pairs.h"

#include <benchmark/benchmark.h>

#include <ctime>
#include <stdexcept>

namespace bench {
namespace {

// A plane needs several passes to settle in the last cache.
constexpr double kWarmingSeconds = 0.004;

double Now(clockid_t clock) {
  timespec time = {};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void TimePair(const Contender& ours, const Contender& peer, bool peer_first,
              benchmark::State& state) {
  // One thread's own clock stops while another process has its core.
  const bool alone = ours.threads == 1 && peer.threads == 1 && !ours.in_child_process;
  const clockid_t clock = alone ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
  const auto turn = [&](const Contender& side) {
    const double start = Now(clock);
    for (benchmark::IterationCount i = 0; i < state.max_iterations; ++i) side.run();
    return Now(clock) - start;
  };

  // Another row had the caches. After this, each side finds them as the other leaves them.
  const double warm = Now(clock) + kWarmingSeconds;
  while (Now(clock) < warm) (peer_first ? ours : peer).run();
  while (state.KeepRunningBatch(state.max_iterations)) {
    const double first = turn(peer_first ? peer : ours), second = turn(peer_first ? ours : peer);
    state.SetIterationTime(peer_first ? second : first);
    state.counters["ratio"] = peer_first ? first / second : second / first;
  }
  state.counters["blocks"] = static_cast<double>(ours.blocks);
  state.counters["pictures"] = static_cast<double>(ours.pictures);
  state.counters["threads_used"] = ours.threads;
  if (ours.misrounded) state.counters["misrounded"] = *ours.misrounded;
  if (ours.refined) state.counters["refined"] = *ours.refined;
  if (ours.decided) state.counters["decided"] = *ours.decided;
}

}  // namespace

void RegisterPairs(const Row& row) {
  const auto measure = [&row, pairs = std::make_shared<int>()](benchmark::State& state) {
    try {
      TimePair(*row.contender, *row.peer, ++*pairs % 2 == 0, state);
    } catch (const std::exception& error) {
      throw std::runtime_error(row.FullName() + ": " + error.what());
    }
  };
#ifndef __clang_analyzer__  // which does not see that the registry owns the benchmark
  benchmark::RegisterBenchmark(row.FullName().c_str(), measure)->UseManualTime();
#endif
}

}  // namespace bench
