#include "runtime/exactjpeg/output/temporary_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace exactjpeg {
namespace {

std::array<std::atomic<const char*>, 256> paths_to_remove;  // one for each thread of a full team
std::atomic<int> changes_under_way;
std::atomic<bool> is_ending;

// Keeps signal handlers, on this thread and on others, from seeing a file that is not yet listed.
// Threads do not wait for one another. Nothing may allocate meanwhile, since a handler that waits
// for the change may have interrupted malloc.
class ListChange {
 public:
  ListChange() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
    ++changes_under_way;
    if (!is_ending) return;
    --changes_under_way;
    for (;;) pause();
  }
  ~ListChange() {
    --changes_under_way;
    pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
  }

 private:
  sigset_t previous_ = {};
};

// After this, no thread makes or renames a file before the process is gone.
void RemoveAll() {
  is_ending = true;
  while (changes_under_way > 0) {
  }
  for (const char* path : paths_to_remove) {
    if (path != nullptr) unlink(path);
  }
}

bool EndsProcess(int number) {
  constexpr int kHarmless[] = {SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH,
#ifdef SIGINFO  // macOS and the BSDs, which ignore these two as well
                               SIGINFO, SIGIO
#endif
  };
  return std::ranges::count(kHarmless, number) == 0;
}

void OnSignal(int number) {
  RemoveAll();
  std::signal(number, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(number);
  _exit(128 + number);  // process 1 of a container survives its own signal
}

}  // namespace

TemporaryFile::TemporaryFile(const std::string& directory, mode_t mode) {
  static std::atomic<unsigned> count;
  const std::string stem = directory + std::string(kPrefix) + std::to_string(getpid()) + "-";
  do {
    path_ = stem + std::to_string(count++);
    const ListChange change;
    fd_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode);
    for (size_t i = 0; fd_ >= 0 && entry_ == nullptr; i = (i + 1) % paths_to_remove.size()) {
      const char* none = nullptr;
      if (paths_to_remove[i].compare_exchange_strong(none, path_.c_str())) {
        entry_ = &paths_to_remove[i];
      }
    }
  } while (fd_ < 0 && errno == EEXIST);
}

TemporaryFile::~TemporaryFile() {
  if (fd_ >= 0) close(fd_);
  if (entry_ == nullptr) return;
  const ListChange change;
  unlink(entry_->exchange(nullptr));
}

bool TemporaryFile::RenameTo(const std::string& path) {
  if (close(std::exchange(fd_, -1)) != 0) return false;
  const ListChange change;
  if (std::rename(path_.c_str(), path.c_str()) != 0) return false;
  *std::exchange(entry_, nullptr) = nullptr;
  return true;
}

void RemoveTemporaryFilesOnExit() {
  std::atexit(RemoveAll);  // OpenMP calls exit if it cannot start a thread
  for (int number = 1; number < NSIG; ++number) {
    struct sigaction action = {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    if (!EndsProcess(number)) continue;
    action.sa_handler = OnSignal;
    sigfillset(&action.sa_mask);
    sigaction(number, &action, nullptr);
  }
}

}  // namespace exactjpeg
