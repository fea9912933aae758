#include "runtime/exactjpeg/encode/jobs.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>

#include "runtime/exactjpeg/error.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxBytesInFlight = size_t{1} << 30;
constexpr size_t kMaxTeamSize = 256;  // OpenMP ends the process if it cannot start one

class JobRunner {
 public:
  explicit JobRunner(const JobStages& stages) : stages_(stages) {}

  // Thread 0 has already read job 0.
  void RunJobs(size_t thread) {
    if (thread == 0) Complete(thread, 0, nullptr);
    for (;;) {
      std::unique_lock reading(read_mutex_);
      if (stopped_) return;
      bool has_job = false;
      std::exception_ptr error;
      Try(error, [&] { has_job = stages_.read(thread); });
      if (!has_job) stopped_ = true;
      if (!has_job && !error) return;
      const uint64_t job = jobs_read_++;
      reading.unlock();
      Complete(thread, job, error);
    }
  }

  void Rethrow() const {
    if (first_error_) std::rethrow_exception(first_error_);
  }

 private:
  // No exception may leave an OpenMP region.
  template <class Step>
  static void Try(std::exception_ptr& error, const Step& step) {
    try {
      step();
    } catch (...) {
      error = std::current_exception();
    }
  }

  void Complete(size_t thread, uint64_t job, std::exception_ptr error) {
    if (!error) Try(error, [&] { stages_.work(thread); });
    std::unique_lock writing(write_mutex_);
    turn_.wait(writing, [&] { return jobs_written_ == job; });
    if (!error && !first_error_) Try(error, [&] { stages_.write(thread); });
    if (error && !first_error_) first_error_ = error;
    if (error) stopped_ = true;
    ++jobs_written_;
    writing.unlock();
    turn_.notify_all();
  }

  const JobStages& stages_;
  std::atomic<bool> stopped_ = false;
  std::mutex read_mutex_;
  uint64_t jobs_read_ = 1;
  std::mutex write_mutex_;
  std::condition_variable turn_;
  uint64_t jobs_written_ = 0;
  std::exception_ptr first_error_;
};

}  // namespace

void RunInOrder(size_t threads, const JobStages& stages) {
  // A false header then fails before any thread needs a stack, which a memory cap might refuse.
  if (!stages.read(0)) return;
  JobRunner runner(stages);
  std::atomic<size_t> threads_started = 0;
  [[maybe_unused]] const int team = static_cast<int>(threads);
  const Log* const log = Log::current;
#pragma omp parallel num_threads(team) if (team > 1)
  {
    Log::current = log;
    runner.RunJobs(threads_started++);
  }
  runner.Rethrow();
}

void RunEach(size_t count, size_t threads, const std::function<void(size_t)>& job) {
  [[maybe_unused]] const int team = static_cast<int>(std::clamp<size_t>(count, 1, threads));
#pragma omp parallel for schedule(dynamic) num_threads(team) if (team > 1)
  for (size_t index = 0; index < count; ++index) job(index);
}

size_t CountThreads([[maybe_unused]] int wanted, [[maybe_unused]] size_t bytes_per_job) {
#ifdef _OPENMP
  const auto allowed = static_cast<size_t>(wanted == 0 ? omp_get_max_threads() : wanted);
  return std::clamp<size_t>(kMaxBytesInFlight / bytes_per_job, 1, std::min(allowed, kMaxTeamSize));
#else
  return 1;
#endif
}

}  // namespace exactjpeg
