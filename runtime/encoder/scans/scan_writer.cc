#include "runtime/encoder/scans/scan_writer.h"

#include <algorithm>
#include <cstring>

namespace exactdct {

void StripeBits::Open(const Memory& memory, const EntropyKernel& kernel,
                      const HuffmanCodes& codes) {
  memory_ = &memory;
  kernel_ = &kernel;
  codes_ = &codes;
  size_ = 0;
  failure_ = Failure::kNone;
  OpenInterval();
}

// In slices, so that the room follows the bytes, and not the worst case of a chunk's symbols.
void StripeBits::Add(const Symbol* symbols, size_t count) {
  constexpr size_t kSlice = 2048;
  for (size_t first = 0; first < count; first += kSlice) {
    const size_t some = std::min(count - first, kSlice);
    if (!Reserve(some * kMaxSymbolBytes)) return;
    writer_.next = bytes_.data + size_;
    if (!kernel_->pack(symbols + first, some, *codes_, &writer_)) failure_ = Failure::kMissingCode;
    size_ = static_cast<size_t>(writer_.next - bytes_.data);
    EXACTDCT_CHECK(size_ + 2 * kSlack <= bytes_.capacity && writer_.count < 8);
  }
}

void StripeBits::Restart() {
  CloseInterval();
  OpenInterval();
}

Failure StripeBits::Close() {
  CloseInterval();
  return failure_;
}

bool StripeBits::Reserve(size_t bytes) {
  constexpr size_t kMinCapacity = 8 << 10;
  if (failure_ != Failure::kNone) return false;
  const size_t size = std::max(size_ + bytes + 2 * kSlack, kMinCapacity);
  if (bytes_.Reserve(*memory_, size, size_)) return true;
  failure_ = Failure::kNoMemory;
  return false;
}

void StripeBits::OpenInterval() {
  if (!Reserve(kHeaderBytes)) return;
  interval_ = size_;
  size_ += kHeaderBytes;
  writer_ = {};
}

void StripeBits::CloseInterval() {
  if (failure_ != Failure::kNone) return;
  const uint64_t bits = 8 * uint64_t{size_ - interval_ - kHeaderBytes} + writer_.count;
  std::memcpy(bytes_.data + interval_, &bits, sizeof(bits));
  size_ += writer_.count != 0 ? 1 : 0;
}

void ScanWriter::Begin(StripeBits& bits, bool ends_scan) {
  EXACTDCT_CHECK(bits.failure_ == Failure::kNone && !HasMore());
  kernel_ = bits.kernel_;
  bits_end_ = bits.bytes_.data + bits.size_;
  ends_scan_ = ends_scan;
  OpenInterval(bits.bytes_.data);
}

size_t ScanWriter::Write(uint8_t* out, size_t room) {
  uint8_t* at = out;
  while (HasMore() && static_cast<size_t>(out + room - at) >= kMinRoom) {
    // Stuffing may double the bytes. The slack also holds the padding and a marker.
    const size_t count =
        std::min(whole_bytes_, (static_cast<size_t>(out + room - at) - 2 * kSlack) / 2);
    at = kernel_->stuff(next_, count, shift_, at);
    next_ += count;
    whole_bytes_ -= count;
    if (whole_bytes_ == 0) at = CloseInterval(at);
    EXACTDCT_CHECK(at <= out + room);
  }
  return static_cast<size_t>(at - out);
}

void ScanWriter::OpenInterval(uint8_t* header) {
  uint64_t bits = 0;
  std::memcpy(&bits, header, sizeof(bits));
  next_ = header + StripeBits::kHeaderBytes;
  interval_end_ = next_ + (bits + 7) / 8;
  EXACTDCT_CHECK(interval_end_ <= bits_end_);
  next_[-1] = spare_;  // what the interval before left over
  shift_ = spare_bits_;
  whole_bytes_ = static_cast<size_t>((shift_ + bits) / 8);
  spare_bits_ = (shift_ + bits) % 8;
  // What this one leaves over lies across two bytes, as it is read `shift_` bits early.
  const uint8_t* const last = next_ + whole_bytes_;
  spare_ = static_cast<uint8_t>((last[-1] << 8 | last[0]) >> (shift_ + 8 - spare_bits_));
}

uint8_t* ScanWriter::CloseInterval(uint8_t* out) {
  next_ = nullptr;
  const bool restarts = interval_end_ != bits_end_;
  if ((restarts || ends_scan_) && spare_bits_ != 0) {
    const auto padded = static_cast<uint8_t>((spare_ << 8 | 0xFF) >> spare_bits_);
    *out++ = padded;
    if (padded == 0xFF) *out++ = 0;
    spare_bits_ = 0;
  }
  if (restarts) {
    *out++ = 0xFF;
    *out++ = static_cast<uint8_t>(0xD0 + restarts_++ % 8);
    OpenInterval(interval_end_);
  }
  return out;
}

}  // namespace exactdct
