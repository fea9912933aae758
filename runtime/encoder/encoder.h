// The encoder: from iMCU rows to the bits of each scan. It writes no markers and starts no threads.
// Its const members may run on many threads at once, each with a worker of its own.
//
// For each picture, its owner runs these steps:
//
//     StartPicture
//     if StreamsFirstScan: write the headers
//     EncodeImcuRow for each iMCU row, or EncodeArrays once
//     while NextScan:
//       if NeedsStatistics: GatherStatistics, for ranges that cover the iMCU rows
//       BuildTables
//       write the headers
//       EmitScan, for ranges that cover the iMCU rows
#ifndef EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
#define EXACTDCT_RUNTIME_ENCODER_ENCODER_H_

#include <span>

#include "runtime/encoder/failure.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/scans/layout.h"
#include "runtime/encoder/scans/scan_tables.h"
#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

class SequentialCoder;
class ProgressiveCoder;

class Encoder {
 public:
  // Keeps the frame's pointers. The encoder must not move afterwards.
  Failure Init(const Frame& frame, const Memory& memory, size_t workers);

  // The most that a picture's stored tokens and DC values can take, or 0 if none is stored. It
  // needs neither the frame's plans nor its scans, but only how many scans there will be.
  static uint64_t MaxStoredBytes(const Frame& frame, size_t scans);

  const Frame& frame() const { return context_.frame; }
  std::span<Worker> workers() const { return context_.workers; }
  bool StreamsFirstScan() const { return frame().StreamsFirstScan(); }

  // With fixed tables, the owner sets these before a scan starts. Otherwise BuildTables does.
  ScanTables& tables() { return tables_; }
  const ScanTables& tables() const { return tables_; }

  // If StreamsFirstScan, this also starts that scan, and builds its tables.
  Failure StartPicture();

  // From Planes or Coefficients, with the worker's predictors as the iMCU row before left them.
  // If StreamsFirstScan, it adds to `bits`, which the owner opens with OpenBits, and closes.
  template <class Samples>
  Failure EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                        StripeBits& bits) const;
  void OpenBits(StripeBits& bits) const {
    bits.Open(context_.memory, *context_.kernel, tables_.codes());
  }

  // Sets the predictors as EncodeImcuRow would leave them. It reads only the iMCU row's last MCU.
  // Only if UsesPredictors: a progressive frame's DC values are predicted in its later scans.
  template <class Samples>
  Failure Predict(Worker& worker, const Samples& input, size_t imcu_row) const;
  bool UsesPredictors() const { return sequential_ != nullptr; }

  // For a frame `from_arrays`: reads every iMCU row, and makes no bits. So after a failure, another
  // encoder can still write the file. The source must last until the last scan has been emitted.
  Failure EncodeArrays(const CoefficientSource& source);

  bool HasNextScan() const { return scans_started_ < frame().scans.size(); }
  bool NextScan();  // false if there is none

  // The rest is about the scan that was started last.
  const Scan& scan() const { return frame().scans[scans_started_ - 1]; }
  bool IsFirstScan() const { return scans_started_ == 1; }
  const ScanLayout& layout() const;

  bool NeedsStatistics() const;
  Failure GatherStatistics(Worker& worker, size_t begin, size_t end) const;
  Failure BuildTables();

  // Opens, fills and closes `bits`. The ranges in which the scan was gathered need least memory.
  Failure EmitScan(Worker& worker, size_t begin, size_t end, StripeBits& bits) const;

 private:
  template <class Step>
  decltype(auto) WithCoder(const Step& step) const;

  CoderContext context_;
  SequentialCoder* sequential_;  // after Init, exactly one of the two coders is not null
  ProgressiveCoder* progressive_;
  ScanTables tables_;
  size_t scans_started_;  // of this picture
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_ENCODER_H_
