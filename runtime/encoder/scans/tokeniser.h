// From an iMCU row to chunks of tokens, in the order of one scan.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_TOKENISER_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_TOKENISER_H_

#include "runtime/encoder/check.h"
#include "runtime/encoder/failure.h"
#include "runtime/encoder/scans/blocks.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

// `Samples` is Planes or Coefficients. The only failure is a coefficient out of range.
class Tokeniser {
 public:
  void Init(const CoderContext& context, const Scan& scan) {
    context_ = &context;
    maker_.Init(context.frame, scan);
  }

  const ScanLayout& layout() const { return maker_.layout(); }

  // Puts each chunk's blocks in worker.blocks, and then calls use(chunk).
  template <class Samples, class Use>
  Failure MakeBlocks(Worker& worker, const Samples& input, size_t imcu_row, const Use& use) const {
    EXACTDCT_CHECK(64 * layout().ChunkBlocks() <= worker.capacity);
    const size_t end = layout().FirstMcuRow(imcu_row + 1), mcus = layout().mcus_per_row;
    for (size_t mcu_row = layout().FirstMcuRow(imcu_row); mcu_row < end; ++mcu_row) {
      for (size_t first = 0; first < mcus; first += layout().chunk_mcus) {
        const McuRange chunk = {mcu_row, first, std::min(layout().chunk_mcus, mcus - first)};
        if (!maker_.Make(context_->frame, input, mcu_row, first, chunk.count, worker.blocks)) {
          return Failure::kCoefficientRange;
        }
        use(chunk);
      }
    }
    return Failure::kNone;
  }

  // Puts the tokens of the chunk in worker.tokens, and calls use(restarts). If restarts fall in the
  // chunk, it does that for each part, and `restarts` says whether one comes before the part.
  template <class Use>
  void Tokenise(Worker& worker, const McuRange& chunk, const Use& use) const {
    layout().SplitAtRestarts(chunk, [&](const McuRange& part, bool restarts) {
      if (restarts) {
        for (const ScanComponent& in_scan : layout().Components()) {
          worker.predictors[in_scan.index] = 0;
        }
      }
      const size_t blocks_in_mcu = layout().blocks_in_mcu;
      context_->kernel->tokenise(worker.blocks + 64 * blocks_in_mcu * (part.first - chunk.first),
                                 layout().tags.data(), part.count * blocks_in_mcu,
                                 &worker.predictors, &worker.tokens);
      EXACTDCT_CHECK(worker.tokens.count <= 64 * part.count * blocks_in_mcu);
      use(restarts);
    });
  }

  // Both of those steps, for a whole iMCU row.
  template <class Samples, class Use>
  Failure TokeniseImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                          const Use& use) const {
    return MakeBlocks(worker, input, imcu_row,
                      [&](const McuRange& chunk) { Tokenise(worker, chunk, use); });
  }

  // Sets the predictors of the scan's components as TokeniseImcuRow would leave them.
  template <class Samples>
  Failure Predict(Worker& worker, const Samples& input, size_t imcu_row) const {
    if (!maker_.Make(context_->frame, input, layout().FirstMcuRow(imcu_row + 1) - 1,
                     layout().mcus_per_row - 1, 1, worker.blocks)) {
      return Failure::kCoefficientRange;
    }
    for (const ScanComponent& in_scan : layout().Components()) {
      worker.predictors[in_scan.index] = worker.blocks[64 * in_scan.Last()];
    }
    return Failure::kNone;
  }

 private:
  const CoderContext* context_;
  BlockMaker maker_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_TOKENISER_H_
