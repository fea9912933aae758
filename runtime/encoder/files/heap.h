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
    for (Block* block = blocks_; block != nullptr;) std::free(std::exchange(block, block->next));
  }

 private:
  struct Block {
    Block* next;
  };

  static void* Allocate(void* owner, size_t bytes) {
    std::atomic<Block*>& blocks = static_cast<Heap*>(owner)->blocks_;
    auto* block = static_cast<Block*>(std::malloc(sizeof(Block) + bytes));
    if (block == nullptr) return nullptr;
    block->next = blocks;
    while (!blocks.compare_exchange_weak(block->next, block)) continue;
    return block + 1;
  }

  std::atomic<Block*> blocks_ = nullptr;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_HEAP_H_
