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
  GrowingBytes bytes_;  // kept from stripe to stripe; it has 2 * kSlack to spare after size_
  size_t interval_;     // the offset of the open interval's header
  size_t size_;         // the offset of the byte that the writer is filling
  BitWriter writer_;    // its `next` is stale between calls, since bytes_ may move
  Failure failure_;     // the first since Open; after one, nothing more is added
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
  // These three point into the stripe, in this order.
  uint8_t* next_ = nullptr;  // the next byte to write out; null once the stripe is written
  uint8_t *interval_end_ = nullptr, *bits_end_ = nullptr;
  size_t whole_bytes_ = 0;  // left in the interval, as it is read `shift_` bits early
  size_t shift_ = 0;        // 0 to 7: the bits that the stripe before left over
  uint8_t spare_ = 0;       // its last spare_bits_ bits follow the interval's whole bytes
  size_t spare_bits_ = 0;   // 0 to 7, and 0 after a restart marker
  size_t restarts_ = 0;     // markers so far in the scan
  bool ends_scan_ = false;  // so the stripe's last byte is padded, and not handed on
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_WRITER_H_
