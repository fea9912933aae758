// How many threads to use, with OpenMP or without it.
#ifndef EXACTDCT_RUNTIME_LIBRARY_THREADS_H_
#define EXACTDCT_RUNTIME_LIBRARY_THREADS_H_

#ifdef _OPENMP
#include <omp.h>
#ifndef _WIN32
#include <pthread.h>
#endif
#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif
#endif

#include <algorithm>
#include <atomic>
#include <cstddef>

namespace exactdct {

// OpenMP ends the process if it cannot start a thread, so a wild count must not reach it.
inline constexpr size_t kMaxThreads = 256;

// A forked child has none of its parent's threads, yet GCC's OpenMP would wait for them for ever.
inline std::atomic<bool> lost_threads_in_fork = false;

#if defined(_OPENMP) && !defined(_WIN32)
// From the moment of loading, since other code may start OpenMP before we do. Each file that
// includes this one registers the handlers, which does no harm.
[[gnu::constructor]] inline void WatchForForks() {
  static constinit std::atomic<bool> had_threads = true;
  const auto before = [] {
#if __has_include(<sys/single_threaded.h>)
    had_threads = __libc_single_threaded == 0;  // so a daemon, which forks first, may use threads
#endif
  };
  const auto in_child = [] {
    if (had_threads) lost_threads_in_fork = true;
  };
  pthread_atfork(before, nullptr, in_child);
}
#endif

// For a caller's count, in which 0 takes OpenMP's default. No other count enters OpenMP. A fork
// changes the answer, so ask before each parallel region.
inline size_t AllowedThreads([[maybe_unused]] int threads) {
#ifdef _OPENMP
  if (lost_threads_in_fork) return 1;
  return std::min(static_cast<size_t>(threads == 0 ? omp_get_max_threads() : threads), kMaxThreads);
#else
  return 1;
#endif
}

inline size_t ThreadNumber() {
#ifdef _OPENMP
  return static_cast<size_t>(omp_get_thread_num());
#else
  return 0;
#endif
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBRARY_THREADS_H_
