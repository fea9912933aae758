// The program's jobs on many threads. Their data is plain, so ThreadSanitizer sees a missing lock.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include "runtime/exactjpeg/encode/jobs.h"

namespace exactjpeg {
namespace {

constexpr size_t kJobs = 300, kThreads = 4;

enum FailingStage { kRead, kWork, kWrite, kNoStage };

// Jobs from `failing_job` on throw their own number.
void RunNumbered(FailingStage failing_stage, size_t failing_job, std::vector<size_t>& written) {
  size_t next = 0;
  std::vector<size_t> jobs(kThreads);
  const auto fail_in = [&](FailingStage stage, size_t job) {
    if (stage == failing_stage && job >= failing_job) throw std::runtime_error(std::to_string(job));
  };
  const auto read = [&](size_t thread) {
    fail_in(kRead, next);
    jobs[thread] = next++;
    return jobs[thread] < kJobs;
  };
  const auto work = [&](size_t thread) {
    if (jobs[thread] % 3 == 0) std::this_thread::sleep_for(std::chrono::microseconds(50));
    fail_in(kWork, jobs[thread]);
  };
  const auto write = [&](size_t thread) {
    fail_in(kWrite, jobs[thread]);
    written.push_back(jobs[thread]);
  };
  RunInOrder(kThreads, {read, work, write});
}

std::vector<size_t> NumbersBelow(size_t count) {
  std::vector<size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

TEST(Threads, WriteJobsInTheOrderOfReading) {
  std::vector<size_t> written;
  RunNumbered(kNoStage, 0, written);
  EXPECT_EQ(written, NumbersBelow(kJobs));
}

TEST(Threads, WriteEveryJobBeforeTheFirstThatFailsAndNoOther) {
  for (const FailingStage stage : {kRead, kWork, kWrite}) {
    for (const size_t job : {0, 1, 30, 31}) {
      std::vector<size_t> written;
      try {
        RunNumbered(stage, job, written);
        ADD_FAILURE() << "no error from stage " << stage;
      } catch (const std::runtime_error& error) {
        EXPECT_EQ(error.what(), std::to_string(job)) << "stage " << stage;
      }
      EXPECT_EQ(written, NumbersBelow(job)) << "stage " << stage;
    }
  }
}

TEST(Threads, RunEachJobOnce) {
  std::vector<int> runs(kJobs);
  RunEach(kJobs, kThreads, [&](size_t job) { ++runs[job]; });
  EXPECT_EQ(runs, std::vector<int>(kJobs, 1));
}

}  // namespace
}  // namespace exactjpeg
