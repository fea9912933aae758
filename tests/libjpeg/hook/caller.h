// A program that drives libjpeg by hand, in each mode.
#ifndef EXACTDCT_TESTS_LIBJPEG_HOOK_CALLER_H_
#define EXACTDCT_TESTS_LIBJPEG_HOOK_CALLER_H_

#include <algorithm>
#include <functional>

#include "exactdct_jpeg.h"
#include "tests/support/guarded.h"
#include "tests/support/jpeg.h"
#include "tests/support/plan.h"

namespace support {

enum Mode { kSequential, kScanEach, kOptimised, kProgressive, kArithmetic };
inline constexpr Mode kModes[] = {kSequential, kScanEach, kOptimised, kProgressive, kArithmetic};

inline constexpr jpeg_scan_info kScans[] = {{1, {0}, 0, 63, 0, 0},
                                            {1, {1}, 0, 63, 0, 0},
                                            {1, {2}, 0, 63, 0, 0},
                                            {1, {3}, 0, 63, 0, 0},
                                            {1, {4}, 0, 63, 0, 0}};

inline void AttachHook(j_compress_ptr cinfo) { Check(exactdct_jpeg_attach(cinfo)); }

// A program that drives libjpeg, with all that it has seen.
struct Caller : Compressor {
  explicit Caller(std::function<void(j_compress_ptr)> dct = AttachHook) : attach(std::move(dct)) {}

  template <class Pointer>
  static Caller& Of(Pointer cinfo) {
    return static_cast<Caller&>(*reinterpret_cast<j_compress_ptr>(cinfo));
  }

  void Configure(Mode mode, J_COLOR_SPACE space = JCS_RGB, int components = 3) {
    image_width = 83;
    image_height = 45;
    in_color_space = space;
    input_components = components;
    // jpeg_set_defaults would keep the Huffman tables that the last image optimised.
    std::ranges::fill(dc_huff_tbl_ptrs, nullptr);
    std::ranges::fill(ac_huff_tbl_ptrs, nullptr);
    jpeg_set_defaults(this);
    jpeg_set_quality(this, 95, TRUE);
    optimize_coding = mode == kOptimised;
    arith_code = mode == kArithmetic;
    if (mode == kProgressive) jpeg_simple_progression(this);
    if (mode != kScanEach) return;
    scan_info = kScans;
    num_scans = num_components;
  }

  void Start(boolean all_tables = TRUE) {
    jpeg_start_compress(this, all_tables);
    attach(this);
  }

  // Noise that repeats, to spare the oracle. One buffer serves every row, and ends at a guard page.
  void WriteRows(JDIMENSION end) {
    const size_t size = size_t{image_width} * input_components;
    JSAMPROW row = buffer.data() + kBufferSize - size;
    while (next_scanline < end) {
      for (size_t i = 0; i < size; ++i) {
        const uint32_t n = i % (48 * input_components) + 1000 * (next_scanline % 48);
        row[i] = (n * n * 2654435761U) >> 24;
      }
      if (jpeg_write_scanlines(this, &row, 1) == 0) resume();
    }
  }

  void Finish() {
    WriteRows(image_height);
    jpeg_finish_compress(this);
    Keep();
  }

  void Keep() { seen.insert(seen.end(), file.begin(), file.end()); }

  // libjpeg's message code, or -1.
  int ErrorOf(const std::function<void()>& action) {
    try {
      action();
    } catch (const std::runtime_error&) {
      jpeg_abort_compress(this);
      return errors.msg_code;
    }
    return -1;
  }

  static constexpr size_t kBufferSize = 1 << 16;
  Guarded buffer = Guarded(kBufferSize);
  std::function<void(j_compress_ptr)> attach;
  std::function<void()> resume;
  std::vector<long> seen;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_LIBJPEG_HOOK_CALLER_H_
