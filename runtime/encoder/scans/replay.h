// From what is stored to the symbols of one scan, for any range of iMCU rows on its own.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_

#include <span>

#include "runtime/encoder/scans/layout.h"
#include "runtime/encoder/scans/scan_writer.h"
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
  explicit SymbolTarget(StripeBits& bits) : use_(Use::kPack), bits_(&bits) {}

  void Add(const EntropyKernel& kernel, const Symbol* symbols, size_t count) const {
    if (use_ == Use::kPack) return bits_->Add(symbols, count);
    kernel.count(symbols, count, counts_);
    if (use_ == Use::kCountAndRecord) recorder_->Add({symbols, count});
  }
  void Restart() const {
    if (use_ == Use::kPack) bits_->Restart();
    if (use_ == Use::kCountAndRecord) recorder_->Restart();
  }

 private:
  enum class Use : uint8_t { kCount, kCountAndRecord, kPack };

  Use use_;
  SymbolCounts* counts_ = nullptr;
  SymbolRecorder* recorder_ = nullptr;
  StripeBits* bits_ = nullptr;
};

struct Replay {
  // `imcu_rows` has the first chunk of each iMCU row of the frame.
  void Sequential(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const;
  void Recorded(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const;
  void ProgressiveAc(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const;
  void ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const;

  void Emit(const Symbol* symbols, size_t count) const { target.Add(kernel, symbols, count); }

  const EntropyKernel& kernel;
  const ScanLayout& layout;
  ScanParams params;
  Scratch& scratch;
  SymbolTarget target;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_REPLAY_H_
