#include "runtime/exactjpeg/readers/mapping.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace exactjpeg {
namespace {

std::atomic<bool> is_mapped;  // the handler knows of only one mapping
std::atomic<void*> mapped_pages;
std::atomic<size_t> mapped_size;
std::atomic<bool> lost_pages;
struct sigaction earlier_action;

// The faulting read runs again on zeros, so that the failure can take the usual way out.
void OnBusError(int number, siginfo_t* fault, void* /*context*/) {
  const uintptr_t offset = reinterpret_cast<uintptr_t>(fault->si_addr) -
                           reinterpret_cast<uintptr_t>(mapped_pages.load());
  lost_pages = true;
  if (offset >= mapped_size || mmap(mapped_pages, mapped_size, PROT_READ,
                                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == MAP_FAILED) {
    sigaction(number, &earlier_action, nullptr);
    std::raise(number);
  }
}

}  // namespace

Mapping::Mapping(int fd, uint64_t offset, size_t size) : fd_(fd), end_(offset + size) {
  if (is_mapped.exchange(true)) return;
  const auto lead = static_cast<size_t>(offset % static_cast<uint64_t>(sysconf(_SC_PAGESIZE)));
  void* const pages =
      mmap(nullptr, lead + size, PROT_READ, MAP_PRIVATE, fd, static_cast<off_t>(offset - lead));
  is_mapped = pages != MAP_FAILED;
  if (pages == MAP_FAILED) return;
  data_ = static_cast<const uint8_t*>(pages) + lead;
  mapped_pages = pages;
  mapped_size = lead + size;
  lost_pages = false;
  struct sigaction action = {};
  action.sa_sigaction = OnBusError;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, &earlier_action);
}

Mapping::~Mapping() {
  if (data_ == nullptr) return;
  sigaction(SIGBUS, &earlier_action, nullptr);
  munmap(mapped_pages, mapped_size);
  is_mapped = false;
}

// A cut within the last page raises no signal.
bool Mapping::IsIntact() const {
  struct stat status = {};
  return !lost_pages && fstat(fd_, &status) == 0 && static_cast<uint64_t>(status.st_size) >= end_;
}

}  // namespace exactjpeg
