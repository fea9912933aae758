// The encoder: from iMCU rows to the bits of each scan. It writes no markers and starts no threads.
// Its const members may run on many threads at once, each with a worker of its own.
//
// It alone knows the order of the passes. For a picture, its owner calls
//
//     StartPicture, and EncodeImcuRow for each iMCU row;
//     and while HasStoredScan: StartStoredScan, and Pack for all iMCU rows.
//
// The header of scan() is due after StartStoredScan, and after StartPicture if StreamsFirstScan.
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
#include "runtime/encoder/scans/replay.h"
#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/encoder/scans/store.h"

namespace exactdct {

struct alignas(64) Worker {
  Scratch scratch;
  Predictors predictors;  // by component, as the iMCU row before left them
  ChunkStore::Cursor cursor, symbol_cursor;
  SymbolCounts* counts;  // but not in sequential mode
};

class Encoder {
 public:
  // Keeps the frame's pointers.
  Failure Init(const Frame& frame, const Memory& memory, size_t workers);

  // The most that a picture's stored tokens and DC values can take.
  static uint64_t MaxStoredBytes(const Frame& frame);

  const Frame& frame() const { return frame_; }
  std::span<Worker> workers() const { return workers_; }
  bool StreamsFirstScan() const { return frame_.StreamsFirstScan(); }

  Failure StartPicture();

  // From Planes or Coefficients, with the worker's predictors as the iMCU row before left them.
  // `bits` is used if StreamsFirstScan.
  template <class Samples>
  Failure EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                        StripeBits& bits) const;

  // Sets the predictors as EncodeImcuRow would leave them. It reads only the iMCU row's last MCU.
  template <class Samples>
  Failure Predict(Worker& worker, const Samples& input, size_t imcu_row) const;

  bool HasStoredScan() const { return next_scan_ < frame_.scans.size(); }

  // Goes on to the next scan, and makes its tables and codes. If it must be counted for that,
  // share(count) is to call count(worker, begin, end) for ranges that cover the iMCU rows.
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
  const ScanLayout& layout() const { return layout_; }

  void Open(StripeBits& bits) const { bits.Open(memory_, *kernel_, *codes_); }
  // A progressive scan takes least memory in the ranges in which it was counted.
  void Pack(Worker& worker, size_t begin, size_t end, StripeBits& bits) const;

  // In sequential mode the owner sets these before a scan starts. In the others, starting does.
  std::array<HuffmanTable, kHuffmanTables> dc_tables, ac_tables;

 private:
  // What becomes of tokens as their iMCU row is taken. Counting them then finds them in the cache.
  enum class Fate : uint8_t { kPacked, kCountedAndStored, kStored };
  enum class Counting : uint8_t { kNotDue, kDue };

  // The tokens of a sequential scan, or for progressive scans those of one component.
  struct Stream {
    BlockMaker maker;
    Fate fate;
    TokenChunk** imcu_rows;  // the first chunk of each, unless they are packed
  };

  Fate FateOf(size_t stream) const;
  template <class Samples>
  Failure EncodeStream(const Stream& stream, Worker& worker, const Samples& input, size_t imcu_row,
                       StripeBits& bits) const;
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
  mutable ChunkStore store_, symbol_store_;
  TokenChunk** symbol_rows_;  // what each call of Count recorded, at its first iMCU row
  bool taking_, may_record_;
  mutable std::atomic<bool> recorded_;  // the whole of the scan, once it is counted
  std::array<DcPlane, kMaxComponents> dc_planes_;
  size_t next_scan_;
  ScanLayout layout_;
  const HuffmanCodes* codes_;
  HuffmanCodes* own_codes_;  // made when it is first needed
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
