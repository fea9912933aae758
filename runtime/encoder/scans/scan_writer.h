// The bits of a stripe: packed from bit 0 and not yet stuffed, so that stripes can be made in any
// order. Joining them shifts, stuffs, and adds the restart markers.
//
// A stripe holds one restart interval or several, of which the first and last may be parts:
//
//     | bit count: 8 bytes | spare byte | bits ... padded to a byte | bit count | spare byte | ...
//
// A stripe seldom ends on a whole byte. ScanWriter puts the bits that are over into the next
// stripe's spare byte, and then reads that stripe as many bits early:
//
//     stripe A ... aaaaaaaa aaa-----      stripe B -----aaa bbbbbbbb bbbbbbbb ...
//     written  ... aaaaaaaa                             aaabbbbb bbbbbbbb bbb ...
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_WRITER_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_WRITER_H_

#include <cstddef>
#include <cstdint>

#include "kernels/entropy/entropy.h"
#include "runtime/encoder/failure.h"
#include "runtime/encoder/memory.h"

namespace exactdct {

class alignas(64) StripeBits {
 public:
  void Open(const Memory& memory, const EntropyKernel& kernel, const HuffmanCodes& codes);
  void Add(const Symbol* symbols, size_t count);
  void Restart();

  // The first failure since Open, after which the bits are of no use.
  Failure Close();

 private:
  friend class ScanWriter;

  static constexpr size_t kHeaderBytes = sizeof(uint64_t) + 1;

  bool Reserve(size_t bytes);
  void OpenInterval();
  void CloseInterval();

  const Memory* memory_;
  const EntropyKernel* kernel_;
  const HuffmanCodes* codes_;
  GrowingBytes bytes_;
  size_t interval_, size_;  // offsets of the open interval's header, and of the writer
  BitWriter writer_;
  Failure failure_;
};

// Serves one scan. It can stop after any call of Write, which a suspending destination needs.
class ScanWriter {
 public:
  static constexpr size_t kMinRoom = 4 * kSlack;

  // The bits must be closed, and must outlast the writing.
  void Begin(StripeBits& bits, bool ends_scan);
  bool HasMore() const { return next_ != nullptr; }

  // Returns how many bytes it wrote. Those after them may be overwritten, up to `room`.
  size_t Write(uint8_t* out, size_t room);

 private:
  void OpenInterval(uint8_t* header);
  uint8_t* CloseInterval(uint8_t* out);

  const EntropyKernel* kernel_ = nullptr;
  uint8_t *next_ = nullptr, *interval_end_ = nullptr, *bits_end_ = nullptr;
  size_t whole_bytes_ = 0;  // left in the interval
  size_t shift_ = 0;
  uint8_t spare_ = 0;  // its last spare_bits_ bits follow the interval's whole bytes
  size_t spare_bits_ = 0;
  size_t restarts_ = 0;
  bool ends_scan_ = false;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_WRITER_H_
