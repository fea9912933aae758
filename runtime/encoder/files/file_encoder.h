// Whole files: the encoder, with the markers around its scans and the threads that share its rows.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_

#include <array>
#include <atomic>
#include <span>

#include "exactdct_encode.h"
#include "runtime/encoder/encoder.h"
#include "runtime/encoder/files/sink.h"
#include "runtime/encoder/files/stripes.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/encoder/quant_tables.h"

namespace exactdct {

// Some lines of the caller's picture, with strides that are known to be good.
struct Lines {
  exactdct_pixels pixels;
  size_t first, count;
  // To sample a picture, only the middle one of every so many rows of MCUs is looked at.
  size_t row_step = 1;
};

class FileEncoder {
 public:
  // For settings that passed their check. It keeps `preamble`, and nothing of the settings.
  exactdct_status Init(const exactdct_encode_settings& settings, std::span<const uint8_t> preamble,
                       const Memory& memory);

  const Frame& frame() const { return encoder_.frame(); }

  // Between pictures, with no divisor of zero.
  void SetTables(const QuantTables& tables);

  // Line 0 begins a picture, and the last line completes it. The sink must have begun.
  exactdct_status Encode(const Lines& lines, Sink& sink);

  // Of the last picture: its bytes less the markers.
  uint64_t scan_bytes() const { return scan_bytes_; }

 private:
  bool Failed() const { return status_.load(std::memory_order_relaxed) != EXACTDCT_OK; }
  void Fail(exactdct_status status) { status_.store(status, std::memory_order_relaxed); }

  void BeginScan();
  template <class Code>
  void Run(size_t begin, size_t end, bool packs, const Code& code);

  bool Convert(size_t thread, const Lines& lines, size_t begin, size_t end, bool stays,
               size_t first_pixel = 0);
  void TakeRows(const Lines& lines, size_t begin, size_t end);
  void TakeStripe(const Lines& lines, size_t thread, Stripe& stripe);
  void WriteStoredScans();

  std::array<exactdct_plan, 2> plans_;
  PixelFormat format_;
  std::span<const uint8_t> preamble_;
  Encoder encoder_;
  Converter* converters_;  // by thread
  size_t* next_rows_;      // by thread: the row for which its predictors are right
  Predictors predictors_;  // as the rows taken so far left them
  std::span<Stripe> stripes_;
  Joiner joiner_;
  Sink* sink_;
  size_t restart_interval_;
  uint64_t scan_bytes_;
  std::atomic<exactdct_status> status_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_
