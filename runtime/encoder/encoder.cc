#include "runtime/encoder/encoder.h"

#include <algorithm>
#include <utility>

#include "kernels/entropy/codes.h"
#include "runtime/encoder/scans/standard_tables.h"

namespace exactdct {
namespace {

// Most files have these codes, and making them would be a twentieth of a thumbnail's time.
constexpr HuffmanCodes kStandardCodes = [] {
  HuffmanCodes codes = {};
  for (size_t i = 0; i < std::size(kStandardDc); ++i)
    FillTablePair(kStandardDc[i], kStandardAc[i], i, &codes);
  return codes;
}();

}  // namespace

Failure Encoder::Init(const Frame& frame, const Memory& memory, size_t workers) {
  frame_ = frame;
  memory_ = memory;
  kernel_ = &EntropyKernelFor(frame.FirstPlan().kernel->target);
  const bool progressive = frame.IsProgressive();
  const size_t some_blocks = std::min<size_t>(frame.BlocksInImcuRow(), 1 << 12) * frame.ImcuRows();
  store_.Init(memory_, some_blocks);
  symbol_store_.Init(memory_, some_blocks);
  symbol_rows_ = progressive ? memory.New<TokenChunk*>(frame.ImcuRows()) : nullptr;
  if (progressive && symbol_rows_ == nullptr) return Failure::kNoMemory;
  const size_t streams = progressive ? frame.count : frame.scans.size();
  auto* const first_stream = memory.New<Stream>(streams);
  auto* const first_worker = memory.New<Worker>(workers);
  own_codes_ = nullptr;
  may_record_ = progressive;
  if (first_stream == nullptr || first_worker == nullptr) return Failure::kNoMemory;
  streams_ = {first_stream, streams};
  workers_ = {first_worker, workers};

  // A DC scan has chunks of its own, but only one value for a block, and those of the MCU before.
  size_t most_blocks = progressive ? DivideUp(kMaxChunkBlocks + kMaxBlocksInMcu, 64) : 0;
  for (size_t i = 0; i < streams; ++i) {
    Stream& stream = streams_[i];
    stream.maker.Init(frame, progressive ? Scan{1, {i}, {}} : frame.scans[i]);
    const ScanLayout& layout = stream.maker.layout();
    most_blocks = std::max(most_blocks, layout.chunk_mcus * layout.blocks_in_mcu);
    stream.fate = FateOf(i);
    if (stream.fate == Fate::kPacked) continue;
    stream.imcu_rows = memory.New<TokenChunk*>(frame.ImcuRows());
    if (stream.imcu_rows == nullptr || (progressive && !dc_planes_[i].Init(memory, frame, i))) {
      return Failure::kNoMemory;
    }
  }
  for (Worker& worker : workers_) {
    const bool counts = frame.mode != Mode::kSequential;
    worker.counts = counts ? memory.New<SymbolCounts>() : nullptr;
    if ((counts && worker.counts == nullptr) ||
        !worker.scratch.Init(memory, most_blocks, progressive)) {
      return Failure::kNoMemory;
    }
  }
  return Failure::kNone;
}

Encoder::Fate Encoder::FateOf(size_t stream) const {
  if (stream == 0 && StreamsFirstScan()) return Fate::kPacked;
  return stream == 0 && frame_.mode == Mode::kOptimised ? Fate::kCountedAndStored : Fate::kStored;
}

// A block takes 64 tokens, a DC, and with a restart before it a chunk of its own. An eighth more
// covers the unused ends of pages.
uint64_t Encoder::MaxStoredBytes(const Frame& frame) {
  const uint64_t blocks = uint64_t{frame.BlocksInImcuRow()} * frame.ImcuRows();
  return blocks * (3 * 64 + sizeof(int16_t) + sizeof(TokenChunk)) * 9 / 8;
}

Failure Encoder::StartPicture() {
  store_.Rewind();
  taking_ = true;
  recorded_ = false;
  next_scan_ = 0;
  for (Worker& worker : workers_) {
    worker.predictors = {};
    worker.cursor = {};
  }
  if (streams_[0].fate == Fate::kCountedAndStored) {
    layout_ = streams_[0].maker.layout();
    ClearCounts();
  }
  if (!StreamsFirstScan()) return Failure::kNone;
  EnterScan();
  return MakeCodes();
}

template <class Samples>
Failure Encoder::EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                               StripeBits& bits) const {
  for (const Stream& stream : streams_) {
    const Failure failure = EncodeStream(stream, worker, input, imcu_row, bits);
    if (failure != Failure::kNone) return failure;
  }
  return Failure::kNone;
}

template <class Samples>
Failure Encoder::EncodeStream(const Stream& stream, Worker& worker, const Samples& input,
                              size_t imcu_row, StripeBits& bits) const {
  const ScanLayout& layout = stream.maker.layout();
  Scratch& scratch = worker.scratch;
  TokenChunk* last = nullptr;
  Failure failure = Failure::kNone;
  const auto take = [&](int16_t* blocks, size_t mcus, bool restarts) {
    if (restarts) {
      for (const ScanComponent& in_scan : layout.Components()) worker.predictors[in_scan.index] = 0;
    }
    kernel_->tokenise(blocks, layout.tags.data(), mcus * layout.blocks_in_mcu, &worker.predictors,
                      &scratch.tokens);
    if (stream.fate != Fate::kStored) kernel_->make_symbols(scratch.tokens, scratch.symbols);
    if (stream.fate == Fate::kPacked) {
      if (restarts) bits.Restart();
      return bits.Add(scratch.symbols, scratch.tokens.count);
    }
    if (stream.fate == Fate::kCountedAndStored) {
      kernel_->count(scratch.symbols, scratch.tokens.count, worker.counts);
    }
    TokenChunk* const chunk = store_.Append(worker.cursor, scratch.tokens, restarts);
    if (chunk == nullptr) failure = Failure::kNoMemory;
    (last == nullptr ? stream.imcu_rows[imcu_row] : last->next) = chunk;
    last = chunk;
  };

  const DcPlane& dc_plane = dc_planes_[layout.components[0].index];
  for (size_t mcu_row = layout.FirstMcuRow(imcu_row); mcu_row < layout.FirstMcuRow(imcu_row + 1);
       ++mcu_row) {
    for (size_t chunk = 0; chunk < layout.mcus_per_row; chunk += layout.chunk_mcus) {
      const size_t size = std::min(layout.chunk_mcus, layout.mcus_per_row - chunk);
      if (!stream.maker.Make(frame_, input, mcu_row, chunk, size, scratch.blocks)) {
        return Failure::kCoefficientRange;
      }
      if (frame_.IsProgressive()) {
        int16_t* const dc = dc_plane.BlockRow(mcu_row) + chunk;
        for (size_t i = 0; i < size; ++i) dc[i] = std::exchange(scratch.blocks[64 * i], 0);
      }
      layout.SplitAtRestarts(mcu_row, chunk, size, [&](size_t first, size_t mcus, bool restarts) {
        take(scratch.blocks + 64 * layout.blocks_in_mcu * (first - chunk), mcus, restarts);
      });
    }
  }
  if (frame_.IsProgressive()) dc_plane.AddDummyBlocks(imcu_row);
  return failure;
}

template <class Samples>
Failure Encoder::Predict(Worker& worker, const Samples& input, size_t imcu_row) const {
  for (const Stream& stream : streams_) {
    const ScanLayout& layout = stream.maker.layout();
    int16_t* const blocks = worker.scratch.blocks;
    if (!stream.maker.Make(frame_, input, layout.FirstMcuRow(imcu_row + 1) - 1,
                           layout.mcus_per_row - 1, 1, blocks)) {
      return Failure::kCoefficientRange;
    }
    for (const ScanComponent& in_scan : layout.Components()) {
      worker.predictors[in_scan.index] = blocks[64 * in_scan.Last()];
    }
  }
  return Failure::kNone;
}

template Failure Encoder::EncodeImcuRow(Worker&, const Planes&, size_t, StripeBits&) const;
template Failure Encoder::EncodeImcuRow(Worker&, const Coefficients&, size_t, StripeBits&) const;
template Failure Encoder::Predict(Worker&, const Planes&, size_t) const;
template Failure Encoder::Predict(Worker&, const Coefficients&, size_t) const;

// A block of t tokens takes 3t bytes, and has at most t + 3 symbols of 4 bytes in a scan. So with
// few tokens, the two together stay under MaxStoredBytes. After a picture with more, none is
// recorded, or an easier one would allocate.
void Encoder::FinishTaking() {
  constexpr uint64_t kFewTokenBytes = 78;
  taking_ = false;
  if (workers_.size() > 1) store_.KeepSpare(workers_.size());
  uint64_t used = 0;
  for (const Worker& worker : workers_) used += worker.cursor.used;
  may_record_ =
      may_record_ && used <= kFewTokenBytes * frame_.BlocksInImcuRow() * frame_.ImcuRows();
}

void Encoder::EnterScan() {
  ++next_scan_;
  if (frame_.IsProgressive()) {
    layout_.Init(frame_, scan());
  } else {
    layout_ = streams_[next_scan_ - 1].maker.layout();
  }
  recorded_ = false;
}

Encoder::Counting Encoder::EnterStoredScan() {
  if (taking_) FinishTaking();
  EnterScan();
  const bool counted = IsFirstScan() && streams_[0].fate == Fate::kCountedAndStored;
  const bool has_tables = scan().UsesDcTables() || scan().UsesAcTables();
  if (frame_.mode == Mode::kSequential || counted || !has_tables) return Counting::kNotDue;
  ClearCounts();
  symbol_store_.Rewind();
  for (Worker& worker : workers_) worker.symbol_cursor = {};
  recorded_ = may_record_;
  return Counting::kDue;
}

void Encoder::ClearCounts() {
  for (Worker& worker : workers_)
    std::fill_n(worker.counts->data(), layout_.table_pairs * kTablePairSize, 0);
}

void Encoder::Count(Worker& worker, size_t begin, size_t end) const {
  Replay replay = {*kernel_, layout_, scan().params, worker.scratch, SymbolTarget(*worker.counts)};
  if (!may_record_) return Code(replay, begin, end);
  std::fill(symbol_rows_ + begin, symbol_rows_ + end, nullptr);
  SymbolRecorder recorder(symbol_store_, worker.symbol_cursor, symbol_rows_ + begin);
  replay.target = SymbolTarget(*worker.counts, recorder);
  Code(replay, begin, end);
  if (!recorder.is_whole()) recorded_ = false;
}

void Encoder::OptimiseTables() {
  if (workers_.size() > 1) symbol_store_.KeepSpare(workers_.size());
  SymbolCounts& counts = *workers_[0].counts;
  for (const Worker& worker : workers_.subspan(1)) {
    for (size_t i = 0; i < layout_.table_pairs * kTablePairSize; ++i)
      counts[i] += (*worker.counts)[i];
  }
  const auto optimise = [&](size_t Component::*number, auto add_counts, auto& tables) {
    for (size_t table = 0; table < kHuffmanTables; ++table) {
      uint32_t table_pairs = 0;
      for (const ScanComponent& in_scan : layout_.Components()) {
        if (frame_.components[in_scan.index].*number == table)
          table_pairs |= 1U << in_scan.table_pair;
      }
      if (table_pairs == 0) continue;
      Histogram histogram = {};
      for (size_t table_pair = 0; table_pair < kMaxTablePairs; ++table_pair) {
        if ((table_pairs >> table_pair & 1) != 0) add_counts(counts, table_pair, &histogram);
      }
      tables[table] = OptimalTable(histogram);
    }
  };
  if (scan().UsesDcTables()) optimise(&Component::dc_table, AddDcCounts, dc_tables);
  if (scan().UsesAcTables()) optimise(&Component::ac_table, AddAcCounts, ac_tables);
}

bool Encoder::HasStandardCodes() const {
  return frame_.mode == Mode::kSequential &&
         std::all_of(layout_.Components().begin(), layout_.Components().end(),
                     [&](const ScanComponent& in_scan) {
                       const Component& component = frame_.components[in_scan.index];
                       return in_scan.table_pair < kStandardCodes.table_pairs &&
                              dc_tables[component.dc_table] == kStandardDc[in_scan.table_pair] &&
                              ac_tables[component.ac_table] == kStandardAc[in_scan.table_pair];
                     });
}

Failure Encoder::MakeCodes() {
  codes_ = &kStandardCodes;
  if (HasStandardCodes()) return Failure::kNone;
  if (own_codes_ == nullptr) own_codes_ = memory_.New<HuffmanCodes>();
  if (own_codes_ == nullptr) return Failure::kNoMemory;
  codes_ = own_codes_;
  if (frame_.mode != Mode::kSequential) OptimiseTables();
  size_t filled = 0;
  for (const ScanComponent& in_scan : layout_.Components()) {
    if (in_scan.table_pair < filled) continue;
    const Component& component = frame_.components[in_scan.index];
    const HuffmanTable& dc = scan().UsesDcTables() ? dc_tables[component.dc_table] : kNoTable;
    const HuffmanTable& ac = scan().UsesAcTables() ? ac_tables[component.ac_table] : kNoTable;
    if (!FillTablePair(dc, ac, filled++, own_codes_)) return Failure::kIllegalTable;
    if (!scan().UsesDcTables()) AddBareBits(in_scan.table_pair, own_codes_);
  }
  return Failure::kNone;
}

void Encoder::Pack(Worker& worker, size_t begin, size_t end, StripeBits& bits) const {
  const Replay replay = {*kernel_, layout_, scan().params, worker.scratch, SymbolTarget(bits)};
  recorded_ ? replay.Recorded({symbol_rows_, frame_.ImcuRows()}, begin, end)
            : Code(replay, begin, end);
}

void Encoder::Code(const Replay& replay, size_t begin, size_t end) const {
  if (!frame_.IsProgressive()) {
    replay.Sequential({streams_[next_scan_ - 1].imcu_rows, frame_.ImcuRows()}, begin, end);
  } else if (scan().UsesAcTables()) {
    replay.ProgressiveAc({streams_[scan().components[0]].imcu_rows, frame_.ImcuRows()}, begin, end);
  } else {
    replay.ProgressiveDc(dc_planes_.data(), begin, end);
  }
}

}  // namespace exactdct
