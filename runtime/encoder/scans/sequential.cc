#include "runtime/encoder/scans/sequential.h"

#include <algorithm>

namespace exactdct {

bool SequentialCoder::Init(const CoderContext& context) {
  context_ = &context;
  store_.Init(context.memory, frame().Blocks());
  EXACTDCT_CHECK(frame().scans.size() <= tokenisers_.size());
  size_t chunk_blocks = 0;
  for (size_t scan = 0; scan < frame().scans.size(); ++scan) {
    tokenisers_[scan].Init(context, frame().scans[scan]);
    chunk_blocks = std::max(chunk_blocks, tokenisers_[scan].layout().ChunkBlocks());
    if (Stores(frame(), scan) && !stored_[scan].Init(context.memory, frame().ImcuRows())) {
      return false;
    }
  }
  for (Worker& worker : context.workers) {
    if (!worker.Init(frame(), context.memory, chunk_blocks)) return false;
  }
  return true;
}

void SequentialCoder::StartPicture() {
  store_.Rewind();
  if (CountsOnArrival(0)) ClearCounts(context_->workers, tokenisers_[0].layout());
}

template <class Output>
void SequentialCoder::CodeTokens(const Tokens& tokens, bool restarts, Worker& worker,
                                 Output& output) const {
  EXACTDCT_CHECK(tokens.count <= worker.capacity);
  if (restarts) output.Restart();
  context_->kernel->make_symbols(tokens, worker.symbols);
  output.Add(worker.symbols, tokens.count);
}

template <class Samples>
Failure SequentialCoder::EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                                       StripeBits& bits) const {
  const auto emit = [&](bool restarts) { CodeTokens(worker.tokens, restarts, worker, bits); };
  Failure failure = frame().StreamsFirstScan()
                        ? tokenisers_[0].TokeniseImcuRow(worker, input, imcu_row, emit)
                        : Store(0, worker, input, imcu_row);
  for (size_t scan = 1; scan < frame().scans.size() && failure == Failure::kNone; ++scan) {
    failure = Store(scan, worker, input, imcu_row);
  }
  return failure;
}

template <class Samples>
Failure SequentialCoder::Store(size_t scan, Worker& worker, const Samples& input,
                               size_t imcu_row) const {
  const SymbolCounter counter = {*context_->kernel, worker.counts};
  ChunkAppender list(store_, worker.cursor, stored_[scan], imcu_row);
  const Failure failure =
      tokenisers_[scan].TokeniseImcuRow(worker, input, imcu_row, [&](bool restarts) {
        if (CountsOnArrival(scan)) CodeTokens(worker.tokens, restarts, worker, counter);
        list.Append(worker.tokens, restarts);
      });
  return failure != Failure::kNone || list.is_whole() ? failure : Failure::kNoMemory;
}

template <class Samples>
Failure SequentialCoder::Predict(Worker& worker, const Samples& input, size_t imcu_row) const {
  Failure failure = Failure::kNone;
  for (size_t scan = 0; scan < frame().scans.size() && failure == Failure::kNone; ++scan) {
    failure = tokenisers_[scan].Predict(worker, input, imcu_row);
  }
  return failure;
}

template Failure SequentialCoder::EncodeImcuRow(Worker&, const Planes&, size_t, StripeBits&) const;
template Failure SequentialCoder::EncodeImcuRow(Worker&, const Coefficients&, size_t,
                                                StripeBits&) const;
template Failure SequentialCoder::Predict(Worker&, const Planes&, size_t) const;
template Failure SequentialCoder::Predict(Worker&, const Coefficients&, size_t) const;

// Making a chunk's blocks checks their range, so a scan that is not counted needs no more.
Failure SequentialCoder::EncodeArrays(const CoefficientSource& source) {
  source_ = source;
  Worker& worker = context_->workers[0];
  const SymbolCounter counter = {*context_->kernel, worker.counts};
  Failure failure = Failure::kNone;
  for (size_t scan = 0; scan < frame().scans.size() && failure == Failure::kNone; ++scan) {
    if (CountsOnArrival(scan)) {
      failure = CodeArrays(scan, worker, 0, frame().ImcuRows(), counter);
      continue;
    }
    for (size_t i = 0; i < frame().ImcuRows() && failure == Failure::kNone; ++i) {
      failure = tokenisers_[scan].MakeBlocks(worker, source.ImcuRow(i), i, [](const McuRange&) {});
    }
  }
  return failure;
}

template <class Output>
Failure SequentialCoder::CodeArrays(size_t scan, Worker& worker, size_t begin, size_t end,
                                    Output& output) const {
  const Tokeniser& tokeniser = tokenisers_[scan];
  worker.predictors = {};
  Failure failure = begin == 0 ? Failure::kNone
                               : tokeniser.Predict(worker, source_.ImcuRow(begin - 1), begin - 1);
  for (size_t i = begin; i < end && failure == Failure::kNone; ++i) {
    failure = tokeniser.TokeniseImcuRow(worker, source_.ImcuRow(i), i, [&](bool restarts) {
      CodeTokens(worker.tokens, restarts, worker, output);
    });
  }
  return failure;
}

template <class Output>
Failure SequentialCoder::CodeStored(Worker& worker, size_t begin, size_t end,
                                    Output& output) const {
  for (size_t imcu_row = begin; imcu_row < end; ++imcu_row) {
    for (TokenChunk* chunk = stored_[scan_][imcu_row]; chunk != nullptr; chunk = chunk->next) {
      CodeTokens(chunk->tokens(), chunk->restarts, worker, output);
    }
  }
  return Failure::kNone;
}

Failure SequentialCoder::GatherStatistics(Worker& worker, size_t begin, size_t end) const {
  const SymbolCounter counter = {*context_->kernel, worker.counts};
  return frame().from_arrays ? CodeArrays(scan_, worker, begin, end, counter)
                             : CodeStored(worker, begin, end, counter);
}

Failure SequentialCoder::EmitScan(Worker& worker, size_t begin, size_t end,
                                  StripeBits& bits) const {
  return frame().from_arrays ? CodeArrays(scan_, worker, begin, end, bits)
                             : CodeStored(worker, begin, end, bits);
}

}  // namespace exactdct
