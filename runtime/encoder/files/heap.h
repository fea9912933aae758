// All of an encoder's memory, as a list to which any thread may add.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <atomic>
#include <cstdlib>
#include <utility>

#include "runtime/encoder/memory.h"

namespace exactdct {

class Heap {
 public:
  Memory memory() { return {Allocate, this, Prefault}; }

  ~Heap() {
    for (Allocation* allocation = newest_; allocation != nullptr;) {
      std::free(std::exchange(allocation, allocation->next));
    }
  }

 private:
  // It is followed by the bytes that were asked for.
  struct Allocation {
    Allocation* next;  // the one before it in time, or null
  };

  static void* Allocate(void* owner, size_t bytes) {
    std::atomic<Allocation*>& newest = static_cast<Heap*>(owner)->newest_;
    auto* allocation = static_cast<Allocation*>(std::malloc(sizeof(Allocation) + bytes));
    if (allocation == nullptr) return nullptr;
    allocation->next = newest;
    while (!newest.compare_exchange_weak(allocation->next, allocation)) continue;
    return allocation + 1;
  }

  // That takes about half the time of a fault for each page. Linux before 5.14 refuses, harmlessly.
  static void Prefault([[maybe_unused]] void* bytes, [[maybe_unused]] size_t count) {
#ifdef MADV_POPULATE_WRITE
    const size_t before =
        reinterpret_cast<uintptr_t>(bytes) % static_cast<size_t>(sysconf(_SC_PAGESIZE));
    madvise(static_cast<uint8_t*>(bytes) - before, before + count, MADV_POPULATE_WRITE);
#endif
  }

  std::atomic<Allocation*> newest_ = nullptr;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_
