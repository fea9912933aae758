#include "runtime/encoder/encoder.h"

#include <algorithm>
#include <utility>

#include "kernels/entropy/codes.h"
#include "runtime/encoder/scans/standard_tables.h"

namespace exactdct {
namespace {

// Most files have these codes, and making them would be a twentieth of a thumbnail's time.
constexpr CodeBook kStandardBook = [] {
  CodeBook book = {};
  for (size_t i = 0; i < std::size(kStandardDc); ++i)
    FillChapter(kStandardDc[i], kStandardAc[i], i, &book);
  return book;
}();

}  // namespace

Failure Encoder::Init(const Frame& frame, const Memory& memory, size_t workers) {
  frame_ = frame;
  memory_ = memory;
  kernel_ = &EntropyKernelFor(frame.FirstPlan().kernel->target);
  const bool progressive = frame.IsProgressive();
  const size_t some_blocks = std::min<size_t>(frame.BlocksInRow(), 1 << 12) * frame.Rows();
  store_.Init(memory_, some_blocks);
  symbol_store_.Init(memory_, some_blocks);
  symbol_rows_ = progressive ? memory.New<Packet*>(frame.Rows()) : nullptr;
  if (progressive && symbol_rows_ == nullptr) return Failure::kNoMemory;
  const size_t streams = progressive ? frame.count : frame.scans.size();
  auto* const first_stream = memory.New<Stream>(streams);
  auto* const first_worker = memory.New<Worker>(workers);
  own_book_ = nullptr;
  may_record_ = progressive;
  if (first_stream == nullptr || first_worker == nullptr) return Failure::kNoMemory;
  streams_ = {first_stream, streams};
  workers_ = {first_worker, workers};

  // A DC scan has chunks of its own, but only one value for a block, and those of the MCU before.
  size_t most_blocks = progressive ? DivideUp(kMostBlocks + kMostMcuBlocks, 64) : 0;
  for (size_t i = 0; i < streams; ++i) {
    Stream& stream = streams_[i];
    stream.maker.Init(frame, progressive ? Scan{1, {i}, {}} : frame.scans[i]);
    const Layout& layout = stream.maker.layout();
    most_blocks = std::max(most_blocks, layout.chunk_mcus * layout.mcu_blocks);
    stream.fate = FateOf(i);
    if (stream.fate == Fate::kPacked) continue;
    stream.rows = memory.New<Packet*>(frame.Rows());
    if (stream.rows == nullptr || (progressive && !dc_planes_[i].Init(memory, frame, i))) {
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
  if (stream == 0 && PacksWhileTaking()) return Fate::kPacked;
  return stream == 0 && frame_.mode == Mode::kOptimised ? Fate::kCountedAndStored : Fate::kStored;
}

// A block takes 64 tokens, a DC, and with a restart before it a packet of its own. An eighth more
// covers the unused ends of pages.
uint64_t Encoder::MostStoredBytes(const Frame& frame) {
  const uint64_t blocks = uint64_t{frame.BlocksInRow()} * frame.Rows();
  return blocks * (3 * 64 + sizeof(int16_t) + sizeof(Packet)) * 9 / 8;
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
  if (!PacksWhileTaking()) return Failure::kNone;
  EnterScan();
  return MakeCodes();
}

template <class Row>
Failure Encoder::TakeRow(Worker& worker, const Row& input, size_t row, Piece& piece) const {
  for (const Stream& stream : streams_) {
    const Failure failure = TakeStream(stream, worker, input, row, piece);
    if (failure != Failure::kNone) return failure;
  }
  return Failure::kNone;
}

template <class Row>
Failure Encoder::TakeStream(const Stream& stream, Worker& worker, const Row& input, size_t row,
                            Piece& piece) const {
  const Layout& layout = stream.maker.layout();
  Scratch& scratch = worker.scratch;
  Packet* last = nullptr;
  Failure failure = Failure::kNone;
  const auto take = [&](int16_t* blocks, size_t mcus, bool restarts) {
    if (restarts) {
      for (const Layout::Member& member : layout.Members()) worker.predictors[member.component] = 0;
    }
    kernel_->tokenise(blocks, layout.tags.data(), mcus * layout.mcu_blocks, &worker.predictors,
                      &scratch.tokens);
    if (stream.fate != Fate::kStored) kernel_->make_symbols(scratch.tokens, scratch.symbols);
    if (stream.fate == Fate::kPacked) {
      if (restarts) piece.Restart();
      return piece.Add(scratch.symbols, scratch.tokens.count);
    }
    if (stream.fate == Fate::kCountedAndStored) {
      kernel_->count(scratch.symbols, scratch.tokens.count, worker.counts);
    }
    Packet* const packet = store_.Append(worker.cursor, scratch.tokens, restarts);
    if (packet == nullptr) failure = Failure::kNoMemory;
    (last == nullptr ? stream.rows[row] : last->next) = packet;
    last = packet;
  };

  const DcPlane& dc_plane = dc_planes_[layout.members[0].component];
  for (size_t tier = layout.FirstTier(row); tier < layout.FirstTier(row + 1); ++tier) {
    for (size_t chunk = 0; chunk < layout.mcus_across; chunk += layout.chunk_mcus) {
      const size_t size = std::min(layout.chunk_mcus, layout.mcus_across - chunk);
      if (!stream.maker.Make(frame_, input, tier, chunk, size, scratch.blocks)) {
        return Failure::kCoefficientRange;
      }
      if (frame_.IsProgressive()) {
        int16_t* const dc = dc_plane.BlockRow(tier) + chunk;
        for (size_t i = 0; i < size; ++i) dc[i] = std::exchange(scratch.blocks[64 * i], 0);
      }
      layout.SplitAtRestarts(tier, chunk, size, [&](size_t first, size_t mcus, bool restarts) {
        take(scratch.blocks + 64 * layout.mcu_blocks * (first - chunk), mcus, restarts);
      });
    }
  }
  if (frame_.IsProgressive()) dc_plane.FillMcus(row);
  return failure;
}

template <class Row>
Failure Encoder::Predict(Worker& worker, const Row& input, size_t row) const {
  for (const Stream& stream : streams_) {
    const Layout& layout = stream.maker.layout();
    int16_t* const blocks = worker.scratch.blocks;
    if (!stream.maker.Make(frame_, input, layout.FirstTier(row + 1) - 1, layout.mcus_across - 1, 1,
                           blocks)) {
      return Failure::kCoefficientRange;
    }
    for (const Layout::Member& member : layout.Members()) {
      worker.predictors[member.component] = blocks[64 * member.Last()];
    }
  }
  return Failure::kNone;
}

template Failure Encoder::TakeRow(Worker&, const Planes&, size_t, Piece&) const;
template Failure Encoder::TakeRow(Worker&, const Coefficients&, size_t, Piece&) const;
template Failure Encoder::Predict(Worker&, const Planes&, size_t) const;
template Failure Encoder::Predict(Worker&, const Coefficients&, size_t) const;

// A block of t tokens takes 3t bytes, and has at most t + 3 symbols of 4 bytes in a scan. So with
// few tokens, the two together stay under MostStoredBytes. After a picture with more, none is
// recorded, or an easier one would allocate.
void Encoder::FinishTaking() {
  constexpr uint64_t kFewTokenBytes = 78;
  taking_ = false;
  if (workers_.size() > 1) store_.KeepSpare(workers_.size());
  uint64_t used = 0;
  for (const Worker& worker : workers_) used += worker.cursor.used;
  may_record_ = may_record_ && used <= kFewTokenBytes * frame_.BlocksInRow() * frame_.Rows();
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
    std::fill_n(worker.counts->data(), layout_.chapters * kChapterSize, 0);
}

void Encoder::Count(Worker& worker, size_t begin, size_t end) const {
  Replay replay = {*kernel_, layout_, scan().band, worker.scratch, SymbolTarget(*worker.counts)};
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
    for (size_t i = 0; i < layout_.chapters * kChapterSize; ++i) counts[i] += (*worker.counts)[i];
  }
  const auto optimise = [&](size_t Component::*number, auto add_counts, auto& tables) {
    for (size_t table = 0; table < kHuffmanTables; ++table) {
      uint32_t chapters = 0;
      for (const Layout::Member& member : layout_.Members()) {
        if (frame_.components[member.component].*number == table) chapters |= 1U << member.chapter;
      }
      if (chapters == 0) continue;
      Histogram histogram = {};
      for (size_t chapter = 0; chapter < kChapters; ++chapter) {
        if ((chapters >> chapter & 1) != 0) add_counts(counts, chapter, &histogram);
      }
      tables[table] = OptimalTable(histogram);
    }
  };
  if (scan().UsesDcTables()) optimise(&Component::dc_table, AddDcCounts, dc_tables);
  if (scan().UsesAcTables()) optimise(&Component::ac_table, AddAcCounts, ac_tables);
}

bool Encoder::HasStandardCodes() const {
  return frame_.mode == Mode::kSequential &&
         std::all_of(layout_.Members().begin(), layout_.Members().end(),
                     [&](const Layout::Member& member) {
                       const Component& component = frame_.components[member.component];
                       return member.chapter < kStandardBook.chapters &&
                              dc_tables[component.dc_table] == kStandardDc[member.chapter] &&
                              ac_tables[component.ac_table] == kStandardAc[member.chapter];
                     });
}

Failure Encoder::MakeCodes() {
  book_ = &kStandardBook;
  if (HasStandardCodes()) return Failure::kNone;
  if (own_book_ == nullptr) own_book_ = memory_.New<CodeBook>();
  if (own_book_ == nullptr) return Failure::kNoMemory;
  book_ = own_book_;
  if (frame_.mode != Mode::kSequential) OptimiseTables();
  size_t filled = 0;
  for (const Layout::Member& member : layout_.Members()) {
    if (member.chapter < filled) continue;
    const Component& component = frame_.components[member.component];
    const HuffmanTable& dc = scan().UsesDcTables() ? dc_tables[component.dc_table] : kNoTable;
    const HuffmanTable& ac = scan().UsesAcTables() ? ac_tables[component.ac_table] : kNoTable;
    if (!FillChapter(dc, ac, filled++, own_book_)) return Failure::kIllegalTable;
    if (!scan().UsesDcTables()) AddBareBits(member.chapter, own_book_);
  }
  return Failure::kNone;
}

void Encoder::Pack(Worker& worker, size_t begin, size_t end, Piece& piece) const {
  const Replay replay = {*kernel_, layout_, scan().band, worker.scratch, SymbolTarget(piece)};
  recorded_ ? replay.Recorded({symbol_rows_, frame_.Rows()}, begin, end) : Code(replay, begin, end);
}

void Encoder::Code(const Replay& replay, size_t begin, size_t end) const {
  if (!frame_.IsProgressive()) {
    replay.Sequential({streams_[next_scan_ - 1].rows, frame_.Rows()}, begin, end);
  } else if (scan().UsesAcTables()) {
    replay.ProgressiveAc({streams_[scan().components[0]].rows, frame_.Rows()}, begin, end);
  } else {
    replay.ProgressiveDc(dc_planes_.data(), begin, end);
  }
}

}  // namespace exactdct
