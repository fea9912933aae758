// Progressive scans (T.81 G.1.2). Encoder documents the steps.
//
// As the iMCU rows arrive, each component's AC tokens and DC values are stored. Each scan then
// selects its band and its bits from those.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_H_

#include <array>

#include "runtime/encoder/scans/progressive/ac_scan.h"
#include "runtime/encoder/scans/progressive/dc_scan.h"
#include "runtime/encoder/scans/progressive/symbol_cache.h"
#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/encoder/scans/store.h"
#include "runtime/encoder/scans/tokeniser.h"

namespace exactdct {

class ProgressiveCoder {
 public:
  [[nodiscard]] bool Init(const CoderContext& context);

  void StartPicture() { store_.Rewind(); }
  template <class Samples>
  Failure EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row) const;
  Failure EncodeArrays(const CoefficientSource& source) const;

  void StartScan(size_t index);
  const ScanLayout& layout() const { return layout_; }
  bool NeedsStatistics() const { return scan_->UsesDcTables() || scan_->UsesAcTables(); }
  Failure GatherStatistics(Worker& worker, size_t begin, size_t end) const;
  void KeepSparePages();
  Failure EmitScan(Worker& worker, size_t begin, size_t end, StripeBits& bits) const;

 private:
  // What a worker needs for progressive scans alone.
  struct alignas(64) Extras {
    BandArrays band;
    ChunkStore::Cursor cache_cursor;  // where it puts its next symbols in the cache
  };

  const Frame& frame() const { return context_->frame; }
  Extras& ExtrasOf(const Worker& worker) const {
    return extras_[&worker - context_->workers.data()];
  }
  bool IsDense() const;
  template <class Output>
  void Code(Worker& worker, size_t begin, size_t end, Output& output) const;

  const CoderContext* context_;
  Extras* extras_;  // by worker

  // By component. A tokeniser has the order of a scan of that component alone, as an AC scan is.
  std::array<Tokeniser, kMaxComponents> tokenisers_;
  std::array<ChunkLists, kMaxComponents> ac_tokens_;  // in which every DC token is zero
  std::array<DcPlane, kMaxComponents> dc_planes_;
  mutable ChunkStore store_;  // holds the chunks of ac_tokens_
  mutable SymbolCache cache_;

  const Scan* scan_;  // that was started last
  ScanLayout layout_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_PROGRESSIVE_H_
