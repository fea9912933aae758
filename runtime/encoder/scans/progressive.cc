#include "runtime/encoder/scans/progressive.h"

#include <algorithm>
#include <utility>

namespace exactdct {

bool ProgressiveCoder::Init(const CoderContext& context) {
  context_ = &context;
  const Memory& memory = context.memory;
  store_.Init(memory, frame().Blocks());
  extras_ = memory.New<Extras>(context.workers.size());
  if (extras_ == nullptr || !cache_.Init(memory, frame())) return false;

  size_t chunk_blocks = DivideUp(kMaxDcChunkValues, 64);
  for (size_t i = 0; i < frame().count; ++i) {
    tokenisers_[i].Init(context, Scan{1, {i}, {}});
    chunk_blocks = std::max(chunk_blocks, tokenisers_[i].layout().ChunkBlocks());
    if (!ac_tokens_[i].Init(memory, frame().ImcuRows()) ||
        !dc_planes_[i].Init(memory, frame(), i)) {
      return false;
    }
  }
  for (Worker& worker : context.workers) {
    if (!worker.Init(frame(), memory, chunk_blocks) ||
        !ExtrasOf(worker).band.Init(memory, worker)) {
      return false;
    }
  }
  return true;
}

template <class Samples>
Failure ProgressiveCoder::EncodeImcuRow(Worker& worker, const Samples& input,
                                        size_t imcu_row) const {
  for (size_t i = 0; i < frame().count; ++i) {
    const Tokeniser& tokeniser = tokenisers_[i];
    ChunkAppender list(store_, worker.cursor, ac_tokens_[i], imcu_row);
    const auto store = [&](const McuRange& chunk) {
      int16_t* const dc = dc_planes_[i].BlockRow(chunk.mcu_row) + chunk.first;
      for (size_t x = 0; x < chunk.count; ++x) dc[x] = std::exchange(worker.blocks[64 * x], 0);
      tokeniser.Tokenise(worker, chunk,
                         [&](bool restarts) { list.Append(worker.tokens, restarts); });
    };
    const Failure failure = tokeniser.MakeBlocks(worker, input, imcu_row, store);
    if (failure != Failure::kNone) return failure;
    if (!list.is_whole()) return Failure::kNoMemory;
    dc_planes_[i].FinishImcuRow(imcu_row);
  }
  return Failure::kNone;
}

template Failure ProgressiveCoder::EncodeImcuRow(Worker&, const Planes&, size_t) const;
template Failure ProgressiveCoder::EncodeImcuRow(Worker&, const Coefficients&, size_t) const;

Failure ProgressiveCoder::EncodeArrays(const CoefficientSource& source) const {
  Failure failure = Failure::kNone;
  for (size_t i = 0; i < frame().ImcuRows() && failure == Failure::kNone; ++i) {
    failure = EncodeImcuRow(context_->workers[0], source.ImcuRow(i), i);
  }
  return failure;
}

// A block of t tokens takes 3t bytes, and has at most t + 3 symbols of 4 bytes in a scan. So with
// up to 26 tokens in a block, the store and the cache together stay under ChunkStore::MaxBytes.
bool ProgressiveCoder::IsDense() const {
  uint64_t stored_bytes = 0;
  for (const Worker& worker : context_->workers) stored_bytes += worker.cursor.used;
  return stored_bytes > 26 * kTokenBytes * frame().Blocks();
}

void ProgressiveCoder::StartScan(size_t index) {
  scan_ = &frame().scans[index];
  layout_.Init(frame(), *scan_);
  if (index == 0 && IsDense()) cache_.Disable();
  cache_.StartScan(NeedsStatistics());
  for (const Worker& worker : context_->workers) ExtrasOf(worker).cache_cursor = {};
}

template <class Output>
void ProgressiveCoder::Code(Worker& worker, size_t begin, size_t end, Output& output) const {
  const EntropyKernel& kernel = *context_->kernel;
  if (scan_->UsesAcTables()) {
    AcScanCoder(kernel, scan_->params, ExtrasOf(worker).band, output)
        .Code(ac_tokens_[scan_->components[0]], begin, end);
  } else {
    DcScanCoder(kernel, layout_, scan_->params, worker, output).Code(dc_planes_, begin, end);
  }
}

Failure ProgressiveCoder::GatherStatistics(Worker& worker, size_t begin, size_t end) const {
  SymbolCache::Recorder recorder(cache_, ExtrasOf(worker).cache_cursor, begin, end,
                                 {*context_->kernel, worker.counts});
  Code(worker, begin, end, recorder);
  return Failure::kNone;
}

void ProgressiveCoder::KeepSparePages() {
  store_.KeepSpare(context_->workers.size());
  cache_.KeepSpare(context_->workers.size());
}

Failure ProgressiveCoder::EmitScan(Worker& worker, size_t begin, size_t end,
                                   StripeBits& bits) const {
  if (cache_.complete()) {
    cache_.Emit(begin, end, bits);
  } else {
    Code(worker, begin, end, bits);
  }
  return Failure::kNone;
}

}  // namespace exactdct
