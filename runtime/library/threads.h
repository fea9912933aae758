// How many threads to use, with OpenMP or without it.
#ifndef EXACTDCT_RUNTIME_LIBRARY_THREADS_H_
#define EXACTDCT_RUNTIME_LIBRARY_THREADS_H_

#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <cstddef>

namespace exactdct {

// OpenMP ends the process if it cannot start a thread, so a wild count must not reach it.
inline constexpr size_t kMostThreads = 256;

// For a caller's count, in which 0 takes OpenMP's default. No other count enters OpenMP.
inline size_t AllowedThreads([[maybe_unused]] int threads) {
#ifdef _OPENMP
  return std::min(static_cast<size_t>(threads == 0 ? omp_get_max_threads() : threads),
                  kMostThreads);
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
