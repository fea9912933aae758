// The encoder: from rows of planes to the pieces of each scan. It writes no markers and starts no
// threads. Its const members may run on many threads at once, each with a worker of its own.
//
// The first pass takes every row. Unless tables are optimised, it packs the first scan as it goes.
// Every other scan is stored, counted if tables are optimised, and then packed.
#ifndef EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
#define EXACTDCT_RUNTIME_ENCODER_ENCODER_H_

#include <array>
#include <atomic>
#include <span>

#include "kernels/entropy/huffman.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/scans/blocks.h"
#include "runtime/encoder/scans/piece.h"
#include "runtime/encoder/scans/replay.h"
#include "runtime/encoder/scans/store.h"

namespace exactdct {

struct alignas(64) Worker {
  Scratch scratch;
  Predictors predictors;  // by component, as the row before left them
  PacketStore::Cursor cursor, symbol_cursor;
  SymbolCounts* counts;
};

class Encoder {
 public:
  // Keeps the frame's pointers. False if there is no memory.
  [[nodiscard]] bool Init(const Frame& frame, const Memory& memory, size_t workers);

  // The most that a picture's stored tokens and DC values can take.
  static uint64_t MostStoredBytes(const Frame& frame);

  const Frame& frame() const { return frame_; }
  std::span<Worker> workers() const { return workers_; }
  bool PacksWhileTaking() const { return !frame_.optimise; }

  void StartPicture();

  // With the worker's predictors as the row before left them. `piece` is used if PacksWhileTaking.
  [[nodiscard]] bool TakeRow(Worker& worker, const Planes& planes, size_t row, Piece& piece) const;

  // Sets the predictors as TakeRow would leave them. It reads only the samples of the last MCU.
  void Predict(Worker& worker, const Planes& planes, size_t row) const;

  void FinishTaking();

  // The rest is about the scan that was last selected.
  void SelectScan(size_t index);
  const Scan& scan() const { return *scan_; }
  const Layout& layout() const { return layout_; }

  // False if that was done as the rows were taken, while their tokens were in the cache.
  [[nodiscard]] bool StartCounting();
  // For rows. Packing a progressive scan takes least memory in the same ranges as counting it.
  void Count(Worker& worker, size_t begin, size_t end) const;
  void OptimiseTables();

  // From the tables below. False if one is not legal.
  [[nodiscard]] bool PrepareCodes();
  void Open(Piece& piece) const { piece.Open(memory_, *kernel_, *book_); }
  void Pack(Worker& worker, size_t begin, size_t end, Piece& piece) const;

  std::array<HuffmanTable, kHuffmanTables> dc_tables, ac_tables;

 private:
  // The tokens of a sequential scan, or for progressive scans those of one component.
  struct Stream {
    BlockMaker maker;
    Packet** rows;  // null if it is packed at once
  };

  bool CountsWhileTaking() const { return frame_.optimise && !frame_.progressive; }
  void ClearCounts();
  bool TakeStream(const Stream& stream, Worker& worker, const Planes& planes, size_t row,
                  Piece& piece) const;
  void Code(const Replay& replay, size_t begin, size_t end) const;

  Frame frame_;
  Memory memory_;
  const EntropyKernel* kernel_;
  std::span<Stream> streams_;
  std::span<Worker> workers_;
  mutable PacketStore store_, symbol_store_;
  Packet** symbol_rows_;  // what each call of Count recorded, at its first row
  bool may_record_;
  mutable std::atomic<bool> recorded_;  // the whole of the selected scan, once it is counted
  std::array<DcPlane, kMostComponents> dc_planes_;
  const Scan* scan_;
  Layout layout_;
  CodeBook* book_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
