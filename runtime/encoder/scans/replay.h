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

  // Only if progressive.
  BandTokens band_tokens;
  BandScratch band;
  Symbol* band_symbols;
};

// Where a scan's symbols go: to be counted, counted and recorded, or packed.
class SymbolTarget {
 public:
  explicit SymbolTarget(SymbolCounts& counts) : use_(Use::kCount), counts_(&counts) {}
  SymbolTarget(SymbolCounts& counts, SymbolRecorder& recorder)
      : use_(Use::kCountAndRecord), counts_(&counts), recorder_(&recorder) {}
  explicit SymbolTarget(Piece& piece) : use_(Use::kPack), piece_(&piece) {}

  void Add(const EntropyKernel& kernel, const Symbol* symbols, size_t count) const {
    if (use_ == Use::kPack) return piece_->Add(symbols, count);
    kernel.count(symbols, count, counts_);
    if (use_ == Use::kCountAndRecord) recorder_->Add({symbols, count});
  }
  void Restart() const {
    if (use_ == Use::kPack) piece_->Restart();
    if (use_ == Use::kCountAndRecord) recorder_->Restart();
  }

 private:
  enum class Use : uint8_t { kCount, kCountAndRecord, kPack };

  Use use_;
  SymbolCounts* counts_ = nullptr;
  SymbolRecorder* recorder_ = nullptr;
  Piece* piece_ = nullptr;
};

struct Replay {
  // `rows` has the first packet of each row of the frame.
  void Sequential(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void Recorded(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveAc(std::span<Packet* const> rows, size_t begin, size_t end) const;
  void ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const;

  void Emit(const Symbol* symbols, size_t count) const { target.Add(kernel, symbols, count); }

  const EntropyKernel& kernel;
  const Layout& layout;
  Band band;
  Scratch& scratch;
  SymbolTarget target;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
