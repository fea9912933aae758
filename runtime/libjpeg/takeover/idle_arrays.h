// For a picture of several passes, libjpeg has allocated arrays for all its coefficients, at two
// bytes each. We leave them idle, so the encoder's store, which is seldom half as large, goes
// there.
//
// The heap then grows and shrinks as it does with libjpeg alone. With a store beside the arrays,
// glibc would find more free memory after each picture than it keeps, and give it all back.
// Faulting it in again would take a quarter of a progressive picture's time. Nothing outlasts the
// picture.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_IDLE_ARRAYS_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_IDLE_ARRAYS_H_

#include <array>
#include <span>

#include "runtime/encoder/encoder.h"
#include "runtime/libjpeg/takeover/transcode.h"

namespace exactdct::JPEG_ABI {

class IdleArrays {
 public:
  // Just before our coefficient controller replaces libjpeg's, which this may spoil.
  void Borrow(j_compress_ptr cinfo, const Frame& frame) {
    if (frame.from_arrays || frame.Precision() != 8 || WasTakenOver(cinfo) ||
        Encoder::MaxStoredBytes(frame, frame.scans.size()) == 0) {
      return;
    }
    const CoefficientArrays arrays = FindArrays(cinfo);
    for (size_t i = 0; i < room_.size(); ++i) {
      if (arrays.of_component[i] == nullptr) continue;
      room_[i] = RoomIn(cinfo, arrays.of_component[i], cinfo->comp_info[i]);
    }
  }

  // Null if there is no room. A small array is better off apart, where a sanitizer guards its ends.
  void* Allocate(size_t bytes) {
    if (bytes < 64 << 10) return nullptr;
    for (std::span<uint8_t>& room : room_) {
      if (room.size() < bytes) continue;
      uint8_t* const start = room.data();
      room = room.subspan(bytes);
      return start;
    }
    return nullptr;
  }

 private:
  // By an earlier attachment, perhaps from another copy of our library. Our controller has one
  // function for both depths, which libjpeg's never has.
  static bool WasTakenOver(j_compress_ptr cinfo) {
    const libjpeg::CoefficientController& controller = libjpeg::ControllerOf(cinfo);
    return controller.compress_data == controller.compress_data_12;
  }

  // The rows from the first on, as far as they adjoin. Up to three dummy blocks pad each.
  static std::span<uint8_t> RoomIn(j_compress_ptr cinfo, jvirt_barray_ptr array,
                                   const jpeg_component_info& component) {
    const size_t row_bytes = component.width_in_blocks * sizeof(JBLOCK);
    std::span<uint8_t> room;
    for (JDIMENSION y = 0; y < component.height_in_blocks; ++y) {
      auto* const row = reinterpret_cast<uint8_t*>(*cinfo->mem->access_virt_barray(
          reinterpret_cast<j_common_ptr>(cinfo), array, y, 1, TRUE));
      if (y == 0) room = {row, size_t{0}};
      const uintptr_t gap =
          reinterpret_cast<uintptr_t>(row) - reinterpret_cast<uintptr_t>(room.data()) - room.size();
      if (gap % sizeof(JBLOCK) != 0 || gap >= MAX_SAMP_FACTOR * sizeof(JBLOCK)) break;
      room = {room.data(), room.size() + gap + row_bytes};
    }
    return room;
  }

  std::array<std::span<uint8_t>, kMaxComponents> room_;  // what is left of each component's array
};

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_IDLE_ARRAYS_H_
