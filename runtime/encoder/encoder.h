// The encoder: from rows to the pieces of each scan. It writes no markers and starts no threads.
// Its const members may run on many threads at once, each with a worker of its own.
//
// It alone knows the order of the passes. For a picture, its owner calls
//
//     StartPicture, and TakeRow for each row;
//     and while HasStoredScan: StartStoredScan, and Pack for all rows.
//
// The header of scan() is due after StartStoredScan, and after StartPicture if PacksWhileTaking.
#ifndef EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
#define EXACTDCT_RUNTIME_ENCODER_ENCODER_H_

#include <array>
#include <atomic>
#include <span>

#include "kernels/entropy/huffman.h"
#include "runtime/encoder/failure.h"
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
  SymbolCounts* counts;  // but not in sequential mode
};

class Encoder {
 public:
  // Keeps the frame's pointers.
  Failure Init(const Frame& frame, const Memory& memory, size_t workers);

  // The most that a picture's stored tokens and DC values can take.
  static uint64_t MostStoredBytes(const Frame& frame);

  const Frame& frame() const { return frame_; }
  std::span<Worker> workers() const { return workers_; }
  bool PacksWhileTaking() const { return frame_.PacksWhileTaking(); }

  Failure StartPicture();

  // From Planes or Coefficients, with the worker's predictors as the row before left them. `piece`
  // is used if PacksWhileTaking.
  template <class Row>
  Failure TakeRow(Worker& worker, const Row& input, size_t row, Piece& piece) const;

  // Sets the predictors as TakeRow would leave them. It reads only the row's last MCU.
  template <class Row>
  Failure Predict(Worker& worker, const Row& input, size_t row) const;

  bool HasStoredScan() const { return next_scan_ < frame_.scans.size(); }

  // Goes on to the next scan, and makes its tables and codes. If it must be counted for that,
  // share(count) is to call count(worker, begin, end) for ranges that cover the rows.
  template <class Share>
  Failure StartStoredScan(const Share& share) {
    if (EnterStoredScan() == Counting::kDue) {
      share([this](Worker& worker, size_t begin, size_t end) { Count(worker, begin, end); });
    }
    return MakeCodes();
  }

  // The rest is about the scan that was started last.
  const Scan& scan() const { return frame_.scans[next_scan_ - 1]; }
  bool IsFirstScan() const { return next_scan_ == 1; }
  const Layout& layout() const { return layout_; }

  void Open(Piece& piece) const { piece.Open(memory_, *kernel_, *book_); }
  // A progressive scan takes least memory in the ranges in which it was counted.
  void Pack(Worker& worker, size_t begin, size_t end, Piece& piece) const;

  // In sequential mode the owner sets these before a scan starts. In the others, starting does.
  std::array<HuffmanTable, kHuffmanTables> dc_tables, ac_tables;

 private:
  // What becomes of tokens as their row is taken. Counting them then finds them in the cache.
  enum class Fate : uint8_t { kPacked, kCountedAndStored, kStored };
  enum class Counting : uint8_t { kNotDue, kDue };

  // The tokens of a sequential scan, or for progressive scans those of one component.
  struct Stream {
    BlockMaker maker;
    Fate fate;
    Packet** rows;  // the first packet of each, unless they are packed
  };

  Fate FateOf(size_t stream) const;
  template <class Row>
  Failure TakeStream(const Stream& stream, Worker& worker, const Row& input, size_t row,
                     Piece& piece) const;
  void FinishTaking();

  void EnterScan();
  Counting EnterStoredScan();
  void ClearCounts();
  void Count(Worker& worker, size_t begin, size_t end) const;
  void OptimiseTables();
  bool HasStandardCodes() const;
  Failure MakeCodes();
  void Code(const Replay& replay, size_t begin, size_t end) const;

  Frame frame_;
  Memory memory_;
  const EntropyKernel* kernel_;
  std::span<Stream> streams_;
  std::span<Worker> workers_;
  mutable PacketStore store_, symbol_store_;
  Packet** symbol_rows_;  // what each call of Count recorded, at its first row
  bool taking_, may_record_;
  mutable std::atomic<bool> recorded_;  // the whole of the scan, once it is counted
  std::array<DcPlane, kMostComponents> dc_planes_;
  size_t next_scan_;
  Layout layout_;
  const CodeBook* book_;
  CodeBook* own_book_;  // made when it is first needed
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
