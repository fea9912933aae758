// What each thread of the encoder has to itself, and what all of them share.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_WORKER_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_WORKER_H_

#include <algorithm>
#include <span>

#include "runtime/encoder/check.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/scans/layout.h"
#include "runtime/encoder/scans/store.h"

namespace exactdct {

// The arrays hold one chunk on its way through the stages, and nothing from one call to the next.
struct alignas(64) Worker {
  [[nodiscard]] bool Init(const Frame& frame, const Memory& memory, size_t chunk_blocks) {
    capacity = 64 * chunk_blocks;
    blocks = memory.New<int16_t>(ArraySize());
    tokens = {memory.New<int16_t>(ArraySize()), memory.New<uint8_t>(ArraySize()), 0};
    symbols = memory.New<Symbol>(ArraySize());
    counts = frame.HasFixedTables() ? nullptr : memory.New<SymbolCounts>();
    if (!blocks || !tokens.values || !tokens.positions || !symbols) return false;
    *tokens.positions++ = 0;
    return frame.HasFixedTables() || counts != nullptr;
  }

  void StartPicture() {
    predictors = {};
    cursor = {};
  }

  size_t ArraySize() const { return capacity + 2 * kSlack; }

  size_t capacity;  // the most coefficients in a chunk, and so the most tokens
  int16_t* blocks;  // quantised, in zigzag order, one MCU after another
  Tokens tokens;    // of those blocks; positions[-1] is always 0
  Symbol* symbols;  // one for each token

  Predictors predictors;      // by component: the DC of the last block that was tokenised
  ChunkStore::Cursor cursor;  // where this worker stores its next tokens
  SymbolCounts* counts;       // of its share of the scan; null if the tables are fixed
};

// It does not change after Encoder::Init.
struct CoderContext {
  Frame frame;
  Memory memory;
  const EntropyKernel* kernel;  // for the target of the frame's plans
  std::span<Worker> workers;    // at least one
};

inline void ClearCounts(std::span<Worker> workers, const ScanLayout& layout) {
  for (Worker& worker : workers) {
    std::fill_n(worker.counts->data(), layout.table_pairs * kTablePairSize, 0);
  }
}

// A scan's symbols go to an "output", which has Add and Restart. StripeBits is the output that
// emits them, and this is the one that gathers their statistics.
struct SymbolCounter {
  void Add(const Symbol* symbols, size_t count) const { kernel.count(symbols, count, counts); }
  void Restart() const {}

  const EntropyKernel& kernel;
  SymbolCounts* counts;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_WORKER_H_
