// The symbols of a progressive AC scan (T.81 G.1.2.2 and G.1.2.3), from a component's tokens.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_AC_SCAN_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_AC_SCAN_H_

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "runtime/encoder/scans/store.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

// One worker's arrays for the band of a chunk.
struct BandArrays {
  [[nodiscard]] bool Init(const Memory& memory, const Worker& worker) {
    // Every iMCU row is stored before a band is coded, so the worker's own arrays are free.
    capacity = worker.capacity;
    tokens = {worker.tokens.values, worker.blocks, 0};
    scratch.coded_symbols = worker.symbols;
    for (int16_t** list :
         {&scratch.coded_values, &scratch.coded_keys, &scratch.newly_nonzero_values,
          &scratch.newly_nonzero_positions, &scratch.already_nonzero, &scratch.correction_bits,
          &scratch.correction_counts}) {
      auto* const room = memory.New<int16_t>(worker.ArraySize());
      if (room == nullptr) return false;
      *list = std::fill_n(room, kSlack, int16_t{0});
    }
    symbols = memory.New<Symbol>(MaxSymbols() + 2 * kSlack);
    return symbols != nullptr;
  }

  // What EntropyKernel::code_band may make of a chunk.
  size_t MaxSymbols() const { return kMaxHeld + capacity + 3 * (capacity / 64); }

  size_t capacity;      // the most tokens in a chunk
  BandTokens tokens;    // those that the scan selects
  BandScratch scratch;  // for code_band alone
  Symbol* symbols;      // between chunks, it begins with those that an open end-of-band run holds
};

// Serves one range of iMCU rows.
template <class Output>
class AcScanCoder {
 public:
  AcScanCoder(const EntropyKernel& kernel, const ScanParams& params, BandArrays& arrays,
              Output& output)
      : kernel_(kernel), params_(params), arrays_(arrays), output_(output) {}

  // An end-of-band run may cross any iMCU row, but never a restart or a block that has a symbol. So
  // a range's share of the scan begins at the first such place in the range, and reaches to the
  // first such place after it. The shares then tile the scan, and none depends on another.
  void Code(const ChunkLists& stored, size_t begin, size_t end) {
    bool begun = begin == 0;
    for (size_t imcu_row = begin; imcu_row < stored.size() && (begun || imcu_row < end);
         ++imcu_row) {
      const bool beyond = imcu_row >= end;
      for (TokenChunk* chunk = stored[imcu_row]; chunk != nullptr; chunk = chunk->next) {
        if (chunk->restarts) {
          CloseEobRun();
          if (beyond) return;
          output_.Restart();
          begun = true;
        }
        EXACTDCT_CHECK(chunk->count <= arrays_.capacity);
        kernel_.select_band(chunk->tokens(), params_, &arrays_.tokens);
        const size_t count = arrays_.tokens.count;
        const size_t border = begun && !beyond ? 0 : FirstCodedBlock();
        beyond ? CodeTokens(0, border) : CodeTokens(border, count);
        if (border == count) continue;
        if (beyond) return CloseEobRun();
        begun = true;
      }
    }
    CloseEobRun();
  }

 private:
  // The first token of the first block that has a symbol of its own, or the end if no block has.
  size_t FirstCodedBlock() const {
    const BandTokens& tokens = arrays_.tokens;
    size_t block = 0;
    for (size_t i = 0; i < tokens.count; ++i) {
      if (tokens.positions[i] == 0) {
        block = i;
      } else if (params_.ah == 0 || std::abs(tokens.values[i]) >> params_.al == 1) {
        return block;
      }
    }
    return tokens.count;
  }

  // Holds back the symbols of the run that is still open.
  void CodeTokens(size_t begin, size_t end) {
    const BandTokens& all = arrays_.tokens;
    const BandTokens part = {all.values + begin, all.positions + begin, end - begin};
    Symbol* const symbols = arrays_.symbols;
    const size_t count = kernel_.code_band(part, params_, arrays_.scratch, &eob_run_, symbols);
    EXACTDCT_CHECK(count <= arrays_.MaxSymbols() && eob_run_.held <= std::min(count, kMaxHeld));
    EXACTDCT_CHECK(eob_run_.blocks < kMaxEobRun && eob_run_.corrections <= kMaxCorrectionBits);
    output_.Add(symbols, count - eob_run_.held);
    std::memmove(symbols, symbols + count - eob_run_.held, eob_run_.held * sizeof(Symbol));
  }

  void CloseEobRun() {
    if (eob_run_.blocks == 0) return;
    arrays_.symbols[0] = EobRunSymbol(eob_run_.blocks);
    output_.Add(arrays_.symbols, std::max<size_t>(eob_run_.held, 1));
    eob_run_ = {};
  }

  const EntropyKernel& kernel_;
  ScanParams params_;
  BandArrays& arrays_;
  Output& output_;
  EobRun eob_run_;  // open at the end of the tokens so far
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_AC_SCAN_H_
