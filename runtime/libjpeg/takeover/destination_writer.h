// From a scan's bits to libjpeg's destination, which may suspend.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_DESTINATION_WRITER_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_DESTINATION_WRITER_H_

#include <algorithm>
#include <array>

#include "runtime/encoder/scans/scan_writer.h"
#include "runtime/libjpeg/hook/libjpeg_internals.h"

namespace exactdct::JPEG_ABI {

class DestinationWriter {
 public:
  void StartScan() { scan_writer_ = {}; }
  void Begin(StripeBits& bits, bool ends_scan) { scan_writer_.Begin(bits, ends_scan); }

  // Whether the last Deliver left bytes waiting.
  bool suspended() const { return suspended_; }

  // False if the destination suspends. The marker writer must never find the buffer full.
  bool Deliver(j_compress_ptr cinfo) {
    while (!(suspended_ = !MakeRoom(cinfo))) {
      if (next_ == end_) {
        if (!scan_writer_.HasMore()) return true;
        end_ = scan_writer_.Write(bytes_.data(), bytes_.size());
        next_ = 0;
      }
      jpeg_destination_mgr& destination = *cinfo->dest;
      const size_t count = std::min(end_ - next_, destination.free_in_buffer);
      destination.next_output_byte =
          std::copy_n(bytes_.data() + next_, count, destination.next_output_byte);
      destination.free_in_buffer -= count;
      next_ += count;
    }
    return false;
  }

 private:
  static bool MakeRoom(j_compress_ptr cinfo) {
    if (cinfo->dest->free_in_buffer != 0) return true;
    if (!cinfo->dest->empty_output_buffer(cinfo)) return false;
    if (cinfo->dest->free_in_buffer != 0) return true;
    libjpeg::Raise(cinfo, JERR_BUFFER_SIZE);  // it claims to be empty, and has no room
    return false;
  }

  ScanWriter scan_writer_;
  bool suspended_ = false;
  size_t next_ = 0, end_ = 0;
  std::array<uint8_t, 4096> bytes_;
};

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_DESTINATION_WRITER_H_
