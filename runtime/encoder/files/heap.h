// All of an encoder's memory, as a list to which any thread may add.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_

#include <atomic>
#include <cstdlib>
#include <utility>

#include "runtime/encoder/memory.h"

namespace exactdct {

class Heap {
 public:
  Memory memory() { return {Allocate, this}; }

  ~Heap() {
    for (Allocation* allocation = newest_; allocation != nullptr;)
      std::free(std::exchange(allocation, allocation->next));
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

  std::atomic<Allocation*> newest_ = nullptr;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_
