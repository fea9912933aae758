#include "runtime/exactjpeg/output/temporary_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace exactjpeg {
namespace {

std::atomic_flag locked;
const char* path_to_remove = nullptr;  // guarded by `locked`

// Keeps signal handlers, on this thread and on others, from seeing a half-made change.
class HandlerLock {
 public:
  HandlerLock() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
    while (locked.test_and_set()) {
    }
  }
  ~HandlerLock() {
    locked.clear();
    pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
  }

 private:
  sigset_t previous_ = {};
};

void Remove() {
  if (path_to_remove != nullptr) unlink(std::exchange(path_to_remove, nullptr));
}

// Keeps the lock, so that no other thread makes a new file before the process is gone.
void OnSignal(int number) {
  while (locked.test_and_set()) {
  }
  Remove();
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
  const std::string stem = directory + ".exactjpeg-" + std::to_string(getpid()) + "-";
  const HandlerLock lock;
  for (int attempt = 0; fd_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
    path_ = stem + std::to_string(attempt);
    fd_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode);
  }
  if (fd_ >= 0) path_to_remove = path_.c_str();
}

TemporaryFile::~TemporaryFile() {
  if (fd_ >= 0) close(fd_);
  const HandlerLock lock;
  Remove();
}

bool TemporaryFile::RenameTo(const std::string& path) {
  if (close(std::exchange(fd_, -1)) != 0) return false;
  const HandlerLock lock;
  if (std::rename(path_.c_str(), path.c_str()) != 0) return false;
  path_to_remove = nullptr;
  return true;
}

void RemoveTemporaryFileOnExit() {
  std::atexit([] {  // OpenMP calls exit if it cannot start a thread
    const HandlerLock lock;
    Remove();
  });
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGABRT}) {
    struct sigaction action = {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = OnSignal;
    sigfillset(&action.sa_mask);
    sigaction(number, &action, nullptr);
  }
}

}  // namespace exactjpeg
