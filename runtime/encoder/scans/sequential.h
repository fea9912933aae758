// Sequential scans, with fixed or optimised Huffman tables. Encoder documents the steps.
//
// A scan's tokens come by one of three routes:
// - With fixed tables, the first scan is emitted as its iMCU rows arrive.
// - Coefficient arrays stay where they are, so each pass over them tokenises them again.
// - Any other scan is stored. With optimised tables, the first scan is also counted as it arrives,
//   while its tokens are in the processor's cache.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_SEQUENTIAL_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_SEQUENTIAL_H_

#include <array>

#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/encoder/scans/store.h"
#include "runtime/encoder/scans/tokeniser.h"

namespace exactdct {

class SequentialCoder {
 public:
  // Whether that scan takes the third route. If any scan does, the last one does.
  static bool Stores(const Frame& frame, size_t scan) {
    return !frame.from_arrays && (scan != 0 || !frame.HasFixedTables());
  }

  [[nodiscard]] bool Init(const CoderContext& context);

  void StartPicture();
  template <class Samples>
  Failure EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                        StripeBits& bits) const;
  template <class Samples>
  Failure Predict(Worker& worker, const Samples& input, size_t imcu_row) const;
  Failure EncodeArrays(const CoefficientSource& source);

  void StartScan(size_t index) { scan_ = index; }
  const ScanLayout& layout() const { return tokenisers_[scan_].layout(); }
  bool NeedsStatistics() const { return !frame().HasFixedTables() && scan_ != 0; }
  Failure GatherStatistics(Worker& worker, size_t begin, size_t end) const;
  void KeepSparePages() { store_.KeepSpare(context_->workers.size()); }
  Failure EmitScan(Worker& worker, size_t begin, size_t end, StripeBits& bits) const;

 private:
  const Frame& frame() const { return context_->frame; }
  bool CountsOnArrival(size_t scan) const { return !frame().HasFixedTables() && scan == 0; }

  template <class Samples>
  Failure Store(size_t scan, Worker& worker, const Samples& input, size_t imcu_row) const;
  template <class Output>
  Failure CodeStored(Worker& worker, size_t begin, size_t end, Output& output) const;
  template <class Output>
  Failure CodeArrays(size_t scan, Worker& worker, size_t begin, size_t end, Output& output) const;
  template <class Output>
  void CodeTokens(const Tokens& tokens, bool restarts, Worker& worker, Output& output) const;

  const CoderContext* context_;
  // By scan. Each component is in exactly one, so there are no more scans than components.
  std::array<Tokeniser, kMaxComponents> tokenisers_;
  std::array<ChunkLists, kMaxComponents> stored_;  // empty for a scan that is not stored
  mutable ChunkStore store_;                       // holds the chunks of all those lists
  CoefficientSource source_;                       // after EncodeArrays
  size_t scan_;                                    // that was started last
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_SEQUENTIAL_H_
