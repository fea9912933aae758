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

// Symbols go to each of the last three members that is not null.
struct Replay {
  // `rows` has the first packet of each row of the frame.
  void Sequential(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void Recorded(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveAc(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const;

  void Emit(const Symbol* symbols, size_t count) const {
    if (counts != nullptr) kernel.count(symbols, count, counts);
    if (recorder != nullptr) recorder->Add({symbols, count});
    if (piece != nullptr) piece->Add(symbols, count);
  }
  void Restart() const {
    if (recorder != nullptr) recorder->Restart();
    if (piece != nullptr) piece->Restart();
  }

  const EntropyKernel& kernel;
  const Layout& layout;
  Band band;
  Scratch& scratch;
  SymbolCounts* counts;
  SymbolRecorder* recorder;
  Piece* piece;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
