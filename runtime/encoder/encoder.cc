#include "runtime/encoder/encoder.h"

#include <algorithm>

namespace exactdct {

bool Encoder::Init(const Frame& frame, const Memory& memory, size_t workers) {
  frame_ = frame;
  memory_ = memory;
  kernel_ = &EntropyKernelFor(frame.FirstPlan().kernel->target);
  const size_t some_blocks = std::min<size_t>(frame.BlocksInRow(), 1 << 12) * frame.Rows();
  store_.Init(memory_, some_blocks);
  symbol_store_.Init(memory_, some_blocks);
  symbol_rows_ = frame.progressive ? memory.New<Packet*>(frame.Rows()) : nullptr;
  if (frame.progressive && symbol_rows_ == nullptr) return false;
  const size_t streams = frame.progressive ? frame.count : frame.scans.size();
  auto* const first_stream = memory.New<Stream>(streams);
  auto* const first_worker = memory.New<Worker>(workers);
  book_ = memory.New<CodeBook>();
  if (first_stream == nullptr || first_worker == nullptr || book_ == nullptr) return false;
  streams_ = {first_stream, streams};
  workers_ = {first_worker, workers};

  size_t most_blocks = frame.progressive ? kMostBlocks : 0;  // DC scans have chunks of their own
  for (size_t i = 0; i < streams; ++i) {
    Stream& stream = streams_[i];
    stream.maker.Init(frame, frame.progressive ? Scan{1, {i}, {}} : frame.scans[i]);
    const Layout& layout = stream.maker.layout();
    most_blocks = std::max(most_blocks, layout.chunk_mcus * layout.mcu_blocks);
    const bool stored = i != 0 || !PacksWhileTaking();
    stream.rows = stored ? memory.New<Packet*>(frame.Rows()) : nullptr;
    if (stored && stream.rows == nullptr) return false;
    if (frame.progressive && !dc_planes_[i].Init(memory, frame, i)) return false;
  }
  return std::all_of(workers_.begin(), workers_.end(), [&](Worker& worker) {
    worker.counts = frame.optimise ? memory.New<SymbolCounts>() : nullptr;
    return (worker.counts != nullptr || !frame.optimise) &&
           worker.scratch.Init(memory, most_blocks, frame.progressive);
  });
}

// A block takes 64 tokens, a DC, and with a restart before it a packet of its own. An eighth more
// covers the unused ends of pages.
uint64_t Encoder::MostStoredBytes(const Frame& frame) {
  const uint64_t blocks = uint64_t{frame.BlocksInRow()} * frame.Rows();
  return blocks * (3 * 64 + sizeof(int16_t) + sizeof(Packet)) * 9 / 8;
}

void Encoder::StartPicture() {
  store_.Rewind();
  may_record_ = false;
  for (Worker& worker : workers_) {
    worker.predictors = {};
    worker.cursor = {};
  }
  SelectScan(0);
  if (CountsWhileTaking()) ClearCounts();
}

bool Encoder::TakeRow(Worker& worker, const Planes& planes, size_t row, Piece& piece) const {
  return std::all_of(streams_.begin(), streams_.end(), [&](const Stream& stream) {
    return TakeStream(stream, worker, planes, row, piece);
  });
}

bool Encoder::TakeStream(const Stream& stream, Worker& worker, const Planes& planes, size_t row,
                         Piece& piece) const {
  const Layout& layout = stream.maker.layout();
  Scratch& scratch = worker.scratch;
  Packet** link = stream.rows != nullptr ? &stream.rows[row] : nullptr;
  const bool counts = CountsWhileTaking() && &stream == streams_.data();
  bool has_memory = true;
  const auto take = [&](int16_t* blocks, size_t mcus, bool restarts) {
    if (restarts) {
      for (const Layout::Member& member : layout.Members()) worker.predictors[member.component] = 0;
    }
    kernel_->tokenise(blocks, layout.tags.data(), mcus * layout.mcu_blocks, &worker.predictors,
                      &scratch.tokens);
    if (link == nullptr || counts) kernel_->make_symbols(scratch.tokens, scratch.symbols);
    if (counts) kernel_->count(scratch.symbols, scratch.tokens.count, worker.counts);
    if (link == nullptr) {
      if (restarts) piece.Restart();
      piece.Add(scratch.symbols, scratch.tokens.count);
    } else if (Packet* packet = store_.Append(worker.cursor, scratch.tokens, restarts)) {
      *link = packet;
      link = &packet->next;
    } else {
      has_memory = false;
    }
  };

  const DcPlane& dc_plane = dc_planes_[layout.members[0].component];
  for (size_t line = layout.FirstLine(row); line < layout.FirstLine(row + 1); ++line) {
    for (size_t chunk = 0; chunk < layout.mcus_across; chunk += layout.chunk_mcus) {
      const size_t size = std::min(layout.chunk_mcus, layout.mcus_across - chunk);
      stream.maker.Make(frame_, planes, line, chunk, size, scratch.blocks);
      if (frame_.progressive) {
        int16_t* const dc = dc_plane.Line(line) + chunk;
        for (size_t i = 0; i < size; ++i) dc[i] = scratch.blocks[64 * i];
      }
      layout.SplitAtRestarts(line, chunk, size, [&](size_t first, size_t mcus, bool restarts) {
        take(scratch.blocks + 64 * layout.mcu_blocks * (first - chunk), mcus, restarts);
      });
    }
  }
  if (frame_.progressive) dc_plane.FillMcus(row);
  return has_memory;
}

void Encoder::Predict(Worker& worker, const Planes& planes, size_t row) const {
  for (const Stream& stream : streams_) {
    const Layout& layout = stream.maker.layout();
    int16_t* const blocks = worker.scratch.blocks;
    stream.maker.Make(frame_, planes, layout.FirstLine(row + 1) - 1, layout.mcus_across - 1, 1,
                      blocks);
    for (const Layout::Member& member : layout.Members()) {
      worker.predictors[member.component] = blocks[64 * member.Last()];
    }
  }
}

// A scan has at most one symbol for each token, and three more for a block. So with few tokens, the
// two stay near the 128 bytes that a block's coefficients would take, and under MostStoredBytes.
void Encoder::FinishTaking() {
  constexpr uint64_t kFewTokenBytes = 56;
  if (workers_.size() > 1) store_.KeepSpare(workers_.size());
  uint64_t used = 0;
  for (const Worker& worker : workers_) used += worker.cursor.used;
  may_record_ = frame_.progressive && used <= kFewTokenBytes * frame_.BlocksInRow() * frame_.Rows();
}

void Encoder::SelectScan(size_t index) {
  scan_ = &frame_.scans[index];
  layout_.Init(frame_, *scan_);
  recorded_ = false;
}

void Encoder::ClearCounts() {
  for (Worker& worker : workers_) std::fill_n(worker.counts->data(), layout_.slots * kSlotSize, 0);
}

bool Encoder::StartCounting() {
  if (CountsWhileTaking() && scan_ == frame_.scans.data()) return false;
  ClearCounts();
  symbol_store_.Rewind();
  for (Worker& worker : workers_) worker.symbol_cursor = {};
  recorded_ = may_record_;
  return true;
}

void Encoder::Count(Worker& worker, size_t begin, size_t end) const {
  Replay replay = {*kernel_, layout_, scan_->band, worker.scratch, worker.counts, nullptr, nullptr};
  if (!may_record_) return Code(replay, begin, end);
  std::fill(symbol_rows_ + begin, symbol_rows_ + end, nullptr);
  SymbolRecorder recorder(symbol_store_, worker.symbol_cursor, symbol_rows_ + begin);
  replay.recorder = &recorder;
  Code(replay, begin, end);
  if (!recorder.is_whole()) recorded_ = false;
}

void Encoder::OptimiseTables() {
  if (workers_.size() > 1) symbol_store_.KeepSpare(workers_.size());
  SymbolCounts& counts = *workers_[0].counts;
  for (const Worker& worker : workers_.subspan(1)) {
    for (size_t i = 0; i < layout_.slots * kSlotSize; ++i) counts[i] += (*worker.counts)[i];
  }
  const auto optimise = [&](size_t Component::*number, auto add_counts, auto& tables) {
    for (size_t table = 0; table < kHuffmanTables; ++table) {
      uint32_t slots = 0;
      for (const Layout::Member& member : layout_.Members()) {
        if (frame_.components[member.component].*number == table) slots |= 1U << member.slot;
      }
      if (slots == 0) continue;
      Histogram histogram = {};
      for (size_t slot = 0; slot < kSlots; ++slot) {
        if ((slots >> slot & 1) != 0) add_counts(counts, slot, &histogram);
      }
      tables[table] = OptimalTable(histogram);
    }
  };
  if (scan_->UsesDcTables()) optimise(&Component::dc_table, AddDcCounts, dc_tables);
  if (scan_->UsesAcTables()) optimise(&Component::ac_table, AddAcCounts, ac_tables);
}

bool Encoder::PrepareCodes() {
  size_t filled = 0;
  for (const Layout::Member& member : layout_.Members()) {
    if (member.slot < filled) continue;
    const Component& component = frame_.components[member.component];
    const HuffmanTable* dc = scan_->UsesDcTables() ? &dc_tables[component.dc_table] : nullptr;
    const HuffmanTable* ac = scan_->UsesAcTables() ? &ac_tables[component.ac_table] : nullptr;
    if (!FillSlot(dc, ac, filled++, book_)) return false;
  }
  return true;
}

void Encoder::Pack(Worker& worker, size_t begin, size_t end, Piece& piece) const {
  const Replay replay = {*kernel_, layout_, scan_->band, worker.scratch, nullptr, nullptr, &piece};
  recorded_ ? replay.Recorded({symbol_rows_, frame_.Rows()}, begin, end) : Code(replay, begin, end);
}

void Encoder::Code(const Replay& replay, size_t begin, size_t end) const {
  if (!frame_.progressive) {
    const auto index = static_cast<size_t>(scan_ - frame_.scans.data());
    replay.Sequential({streams_[index].rows, frame_.Rows()}, begin, end);
  } else if (scan_->UsesAcTables()) {
    replay.ProgressiveAc({streams_[scan_->components[0]].rows, frame_.Rows()}, begin, end);
  } else {
    replay.ProgressiveDc(dc_planes_.data(), begin, end);
  }
}

}  // namespace exactdct
