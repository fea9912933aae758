// Runs jobs on OpenMP threads.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_JOBS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_JOBS_H_

#include <cstddef>
#include <functional>

namespace exactjpeg {

// One thread takes a job through all three stages. Each stage gets that thread's number, under
// which the caller keeps the job's buffers.
struct JobStages {
  std::function<bool(size_t)> read;   // one job at a time; false when there are no more
  std::function<void(size_t)> work;   // many at a time
  std::function<void(size_t)> write;  // one at a time, in the order of reading
};

// If a job throws, every earlier job is still written, no later one is, and the error is rethrown.
void RunInOrder(size_t threads, const JobStages& stages);

// Calls `job`, which must not throw, with each number below `count`, in any order.
void RunEach(size_t count, size_t threads, const std::function<void(size_t)>& job);

// How many threads to use when `wanted` were asked for (0 is all cores) and each holds a job.
size_t CountThreads(int wanted, size_t bytes_per_job);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_JOBS_H_
