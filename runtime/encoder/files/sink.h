// The way to the caller's buffer or callback, which gets bytes in large parts.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_SINK_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_SINK_H_

#include <algorithm>
#include <array>
#include <cstring>

#include "exactdct_encode.h"
#include "runtime/encoder/scans/scan_writer.h"

namespace exactdct {

class Sink {
 public:
  // For a call that finds `size` bytes of the file already written.
  void Begin(const exactdct_output& output, uint64_t size) {
    output_ = output;
    size_ = size;
    held_ = 0;
    refused_ = false;
  }

  uint64_t size() const { return size_ + held_; }
  uint64_t delivered() const { return size_; }
  bool refused() const { return refused_; }

  void Write(const uint8_t* bytes, size_t count) {
    if (count > held_bytes_.size() - held_) Flush();
    if (count > held_bytes_.size()) return Deliver(bytes, count);
    std::memcpy(held_bytes_.data() + held_, bytes, count);
    held_ += count;
  }

  void Drain(ScanWriter& scan_writer) {
    for (;;) {
      held_ += scan_writer.Write(held_bytes_.data() + held_, held_bytes_.size() - held_);
      if (!scan_writer.HasMore()) return;
      Flush();
    }
  }

  exactdct_status End() {
    Flush();
    if (refused_) return EXACTDCT_ERROR_WRITE;
    const bool fits = output_.write != nullptr || size_ <= output_.capacity;
    return fits ? EXACTDCT_OK : EXACTDCT_ERROR_SHORT_OUTPUT;
  }

 private:
  void Flush() {
    EXACTDCT_CHECK(held_ <= held_bytes_.size());
    Deliver(held_bytes_.data(), held_);
    held_ = 0;
  }

  void Deliver(const uint8_t* bytes, size_t count) {
    if (count == 0 || refused_) return;
    if (output_.write != nullptr) {
      refused_ = output_.write(output_.context, bytes, count) != 0;
    } else if (size_ + count <= output_.capacity) {
      std::memcpy(static_cast<uint8_t*>(output_.buffer) + size_, bytes, count);
    }
    if (!refused_) size_ += count;
  }

  exactdct_output output_;
  uint64_t size_;  // bytes that were delivered, or would have been to a buffer with room
  size_t held_;    // bytes that follow those, and wait in held_bytes_
  bool refused_;   // by the callback, which is then not called again
  std::array<uint8_t, 32 << 10> held_bytes_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SINK_H_
