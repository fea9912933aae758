// Spreads stripes of iMCU rows over OpenMP threads, and keeps their output in order.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_STRIPES_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_STRIPES_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <span>

#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/library/threads.h"

namespace exactdct {

struct Stripe {
  StripeBits bits;
  size_t begin, end;       // iMCU rows
  std::atomic<bool> done;  // coded, and not yet written; false between calls of RunStripes
};

// Threads wait for one another only after a round of this many stripes for each, so one that is
// slow just takes fewer. Two rounds are held: one is written while the next is coded.
inline constexpr size_t kStripesInRound = 16;

constexpr size_t StripesToHold(size_t threads) {
  return threads == 1 ? 1 : 2 * kStripesInRound * threads;
}

// Calls code(thread, stripe) for stripes of `height` iMCU rows from `begin` to `end`, and then
// write(stripe) for each in order, on the calling thread.
template <class Code, class Write>
void RunStripes(size_t begin, size_t end, size_t height, size_t threads, std::span<Stripe> held,
                const Code& code, const Write& write) {
  const size_t count = (end - begin + height - 1) / height;
  const auto run = [&](size_t thread, size_t index) {
    Stripe& stripe = held[index % held.size()];
    EXACTDCT_CHECK(!stripe.done.load(std::memory_order_relaxed));
    stripe.begin = begin + index * height;
    stripe.end = std::min(stripe.begin + height, end);
    code(thread, stripe);
    stripe.done.store(true, std::memory_order_release);
  };
  size_t written = 0;
  const auto write_what_is_done = [&] {
    for (; held[written % held.size()].done.load(std::memory_order_acquire); ++written) {
      write(held[written % held.size()]);
      held[written % held.size()].done.store(false, std::memory_order_relaxed);
    }
  };
#ifdef _OPENMP
  if (const int team = static_cast<int>(std::min(threads, count)); team > 1) {
    const size_t round = held.size() / 2;
#pragma omp parallel num_threads(team)
    for (size_t first = 0; first < count; first += round) {
      const auto thread = static_cast<size_t>(omp_get_thread_num());
      if (thread == 0) write_what_is_done();
#pragma omp for schedule(dynamic)
      for (size_t index = first; index < std::min(first + round, count); ++index) {
        run(thread, index);
        if (thread == 0) write_what_is_done();
      }
    }
    return write_what_is_done();
  }
#else
  (void)threads;
#endif
  for (size_t index = 0; index < count; ++index) {
    run(0, index);
    write_what_is_done();
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_STRIPES_H_
