// From what is stored to the symbols of one scan, for any range of rows on its own.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_

#include <span>

#include "runtime/encoder/scans/layout.h"
#include "runtime/encoder/scans/piece.h"
#include "runtime/encoder/scans/store.h"

namespace exactdct {

// One thread's arrays, each with room for a chunk.
struct Scratch {
  [[nodiscard]] bool Init(const Memory& memory, size_t most_blocks, bool progressive);

  int16_t* blocks;
  Tokens tokens;
  Symbol* symbols;
  Symbol* band_symbols;  // only if progressive
};

// Symbols are counted, or else packed.
struct Replay {
  // `rows` has the first packet of each row of the frame.
  void Sequential(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveAc(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const;

  void Emit(const Symbol* symbols, size_t count) const {
    counts != nullptr ? kernel.count(symbols, count, counts) : piece->Add(symbols, count);
  }
  void Restart() const {
    if (counts == nullptr) piece->Restart();
  }

  const EntropyKernel& kernel;
  const Layout& layout;
  Band band;
  Scratch& scratch;
  SymbolCounts* counts;
  Piece* piece;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
