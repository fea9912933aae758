// A piece of a scan: packed from bit 0 and not yet stuffed, so that pieces can be made in any
// order. Joining them shifts, stuffs, and adds the restart markers.
//
// A piece is one stretch of bits, or several with a restart between each two:
//
//     | bit count: 8 bytes | spare byte | bits ... padded to a byte | bit count | spare byte | ...
//
// A piece seldom ends on a whole byte. The joiner puts the bits that are over into the next piece's
// spare byte, and then reads that piece as many bits early:
//
//     piece A  ... aaaaaaaa aaa-----      piece B  -----aaa bbbbbbbb bbbbbbbb ...
//     written  ... aaaaaaaa                             aaabbbbb bbbbbbbb bbb ...
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_PIECE_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_PIECE_H_

#include <cstddef>
#include <cstdint>

#include "kernels/entropy/entropy.h"
#include "runtime/encoder/failure.h"
#include "runtime/encoder/memory.h"

namespace exactdct {

class alignas(64) Piece {
 public:
  void Open(const Memory& memory, const EntropyKernel& kernel, const CodeBook& book);
  void Add(const Symbol* symbols, size_t count);
  void Restart();

  // The first failure since Open, after which the piece holds nothing of use.
  Failure Close();

 private:
  friend class Joiner;

  static constexpr size_t kHeaderBytes = sizeof(uint64_t) + 1;

  bool Reserve(size_t bytes);
  void OpenStretch();
  void CloseStretch();

  const Memory* memory_;
  const EntropyKernel* kernel_;
  const CodeBook* book_;
  GrowingBytes bytes_;
  size_t stretch_, size_;  // offsets of the open stretch's header, and of the writer
  BitWriter writer_;
  Failure failure_;
};

// Serves one scan. It can stop after any call of Write, which a suspending destination needs.
class Joiner {
 public:
  static constexpr size_t kLeastRoom = 4 * kSlack;

  // The piece must be closed, and must outlast the writing.
  void Take(Piece& piece, bool ends_scan);
  bool HasMore() const { return next_ != nullptr; }

  // Returns how many bytes it wrote. Those after them may be overwritten, up to `room`.
  size_t Write(uint8_t* out, size_t room);

 private:
  void OpenStretch(uint8_t* header);
  uint8_t* CloseStretch(uint8_t* out);

  const EntropyKernel* kernel_ = nullptr;
  uint8_t *next_ = nullptr, *stretch_end_ = nullptr, *piece_end_ = nullptr;
  size_t whole_bytes_ = 0;  // left in the stretch
  size_t shift_ = 0;
  uint8_t spare_ = 0;  // its last spare_bits_ bits follow the stretch's whole bytes
  size_t spare_bits_ = 0;
  size_t restarts_ = 0;
  bool ends_scan_ = false;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_PIECE_H_
