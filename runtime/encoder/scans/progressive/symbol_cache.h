// A scan's symbols, kept while its statistics are gathered, so that emitting need not derive them
// again. The file's bytes are the same without it.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_SYMBOL_CACHE_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_SYMBOL_CACHE_H_

#include <atomic>
#include <utility>

#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/encoder/scans/store.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

class SymbolCache {
 public:
  // The output for a range of iMCU rows: it counts their symbols, and keeps them if it can.
  class Recorder {
   public:
    Recorder(SymbolCache& cache, ChunkStore::Cursor& cursor, size_t begin, size_t end,
             SymbolCounter counter)
        : cache_(cache), counter_(counter), list_(cache.store_, cursor, cache.lists_, begin) {
      for (size_t imcu_row = begin; imcu_row < end; ++imcu_row) cache.lists_[imcu_row] = nullptr;
    }

    void Restart() { restarts_ = true; }
    void Add(const Symbol* symbols, size_t count) {
      counter_.Add(symbols, count);
      if (count == 0 || !cache_.complete()) return;
      list_.Append({symbols, count}, std::exchange(restarts_, false));
      if (!list_.is_whole()) cache_.complete_.store(false, std::memory_order_relaxed);
    }

   private:
    SymbolCache& cache_;
    SymbolCounter counter_;
    ChunkAppender list_;
    bool restarts_ = false;  // before the next symbols
  };

  [[nodiscard]] bool Init(const Memory& memory, const Frame& frame) {
    enabled_ = true;
    store_.Init(memory, frame.Blocks());
    return lists_.Init(memory, frame.ImcuRows());
  }

  void Disable() { enabled_ = false; }

  // Forgets the last scan. No cursor may be used again.
  void StartScan(bool is_gathered) {
    store_.Rewind();
    complete_.store(enabled_ && is_gathered, std::memory_order_relaxed);
  }

  void KeepSpare(size_t workers) { store_.KeepSpare(workers); }

  // Whether it has every symbol that has been counted in this scan.
  bool complete() const { return complete_.load(std::memory_order_relaxed); }

  void Emit(size_t begin, size_t end, StripeBits& bits) const {
    EXACTDCT_CHECK(complete());
    for (size_t imcu_row = begin; imcu_row < end; ++imcu_row) {
      for (TokenChunk* chunk = lists_[imcu_row]; chunk != nullptr; chunk = chunk->next) {
        if (chunk->restarts) bits.Restart();
        bits.Add(chunk->symbols(), chunk->count);
      }
    }
  }

 private:
  ChunkStore store_;
  ChunkLists lists_;  // all the symbols of a recorder's range are in the list of its first iMCU row
  // Off for good after a dense picture, to stay within the memory bound. If it came back on, an
  // easier picture would allocate, and the public encoder promises that it does not.
  bool enabled_;
  std::atomic<bool> complete_;  // cleared by a worker that runs out of memory
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_SYMBOL_CACHE_H_
