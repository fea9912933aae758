#include "runtime/encoder/scans/piece.h"

#include <algorithm>
#include <cstring>

namespace exactdct {

void Piece::Open(const Memory& memory, const EntropyKernel& kernel, const CodeBook& book) {
  memory_ = &memory;
  kernel_ = &kernel;
  book_ = &book;
  size_ = 0;
  failure_ = Failure::kNone;
  OpenStretch();
}

// In slices, so that the room follows the bytes, and not the worst case of a chunk's symbols.
void Piece::Add(const Symbol* symbols, size_t count) {
  constexpr size_t kSlice = 2048;
  for (size_t first = 0; first < count; first += kSlice) {
    const size_t some = std::min(count - first, kSlice);
    if (!Reserve(some * kMostBytesOfSymbol)) return;
    writer_.next = bytes_.data + size_;
    if (!kernel_->pack(symbols + first, some, *book_, &writer_)) failure_ = Failure::kMissingCode;
    size_ = static_cast<size_t>(writer_.next - bytes_.data);
  }
}

void Piece::Restart() {
  CloseStretch();
  OpenStretch();
}

Failure Piece::Close() {
  CloseStretch();
  return failure_;
}

bool Piece::Reserve(size_t bytes) {
  constexpr size_t kLeastCapacity = 8 << 10;
  if (failure_ != Failure::kNone) return false;
  const size_t size = std::max(size_ + bytes + 2 * kSlack, kLeastCapacity);
  if (bytes_.Reserve(*memory_, size, size_)) return true;
  failure_ = Failure::kNoMemory;
  return false;
}

void Piece::OpenStretch() {
  if (!Reserve(kHeaderBytes)) return;
  stretch_ = size_;
  size_ += kHeaderBytes;
  writer_ = {};
}

void Piece::CloseStretch() {
  if (failure_ != Failure::kNone) return;
  const uint64_t bits = 8 * uint64_t{size_ - stretch_ - kHeaderBytes} + writer_.count;
  std::memcpy(bytes_.data + stretch_, &bits, sizeof(bits));
  size_ += writer_.count != 0 ? 1 : 0;
}

void Joiner::Take(Piece& piece, bool ends_scan) {
  kernel_ = piece.kernel_;
  piece_end_ = piece.bytes_.data + piece.size_;
  ends_scan_ = ends_scan;
  OpenStretch(piece.bytes_.data);
}

size_t Joiner::Write(uint8_t* out, size_t room) {
  uint8_t* at = out;
  while (HasMore() && static_cast<size_t>(out + room - at) >= kLeastRoom) {
    // Stuffing may double the bytes. The slack also holds the padding and a marker.
    const size_t count =
        std::min(whole_bytes_, (static_cast<size_t>(out + room - at) - 2 * kSlack) / 2);
    at = kernel_->stuff(next_, count, shift_, at);
    next_ += count;
    whole_bytes_ -= count;
    if (whole_bytes_ == 0) at = CloseStretch(at);
  }
  return static_cast<size_t>(at - out);
}

void Joiner::OpenStretch(uint8_t* header) {
  uint64_t bits = 0;
  std::memcpy(&bits, header, sizeof(bits));
  next_ = header + Piece::kHeaderBytes;
  stretch_end_ = next_ + (bits + 7) / 8;
  next_[-1] = spare_;  // what the stretch before left over
  shift_ = spare_bits_;
  whole_bytes_ = static_cast<size_t>((shift_ + bits) / 8);
  spare_bits_ = (shift_ + bits) % 8;
  // What this one leaves over lies across two bytes, as it is read `shift_` bits early.
  const uint8_t* const last = next_ + whole_bytes_;
  spare_ = static_cast<uint8_t>((last[-1] << 8 | last[0]) >> (shift_ + 8 - spare_bits_));
}

uint8_t* Joiner::CloseStretch(uint8_t* out) {
  next_ = nullptr;
  const bool restarts = stretch_end_ != piece_end_;
  if ((restarts || ends_scan_) && spare_bits_ != 0) {
    const auto padded = static_cast<uint8_t>((spare_ << 8 | 0xFF) >> spare_bits_);
    *out++ = padded;
    if (padded == 0xFF) *out++ = 0;
    spare_bits_ = 0;
  }
  if (restarts) {
    *out++ = 0xFF;
    *out++ = static_cast<uint8_t>(0xD0 + restarts_++ % 8);
    OpenStretch(stretch_end_);
  }
  return out;
}

}  // namespace exactdct
