// Whole files: the encoder, with the markers around its scans and the threads that share its iMCU
// rows.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_

#include <array>
#include <atomic>
#include <span>

#include "exactdct_encode.h"
#include "runtime/encoder/encoder.h"
#include "runtime/encoder/files/inputs.h"
#include "runtime/encoder/files/markers.h"
#include "runtime/encoder/files/sink.h"
#include "runtime/encoder/files/stripes.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/encoder/settings/config.h"

namespace exactdct {

class FileEncoder {
 public:
  // It keeps `preamble`, and a copy of the config.
  exactdct_status Init(const EncoderConfig& config, const QuantTables& tables,
                       std::span<const uint8_t> preamble, const Memory& memory);

  const EncoderConfig& config() const { return config_; }
  const Frame& frame() const { return encoder_.frame(); }

  // Between pictures.
  exactdct_status SetTables(const QuantTables& tables) { return config_.MakePlans(tables, plans_); }

  // Row 0 begins a picture, and the last row completes it. The sink must have begun. Pixels need
  // a frame that the converter serves.
  exactdct_status Encode(const PixelRows& rows, Sink& sink);
  exactdct_status Encode(const CoefficientRows& rows, Sink& sink);

  // Of the last picture: its bytes less the markers.
  uint64_t scan_bytes() const { return scan_bytes_; }

 private:
  bool Failed() const { return status_.load(std::memory_order_relaxed) != EXACTDCT_OK; }
  void Fail(exactdct_status status) { status_.store(status, std::memory_order_relaxed); }
  bool Check(Failure failure);

  void StartCall(size_t first_row, Sink& sink);
  exactdct_status FinishCall(size_t end_row);
  void WriteHeaders();
  void EncodeLaterScans();

  template <class Code, class Write>
  void Share(size_t begin, size_t end, const Code& code, const Write& write);
  void WriteStripe(Stripe& stripe);
  template <class Fetch>
  void EncodeImcuRows(size_t begin, size_t end, const Fetch& fetch);
  bool Convert(size_t thread, const PixelRows& rows, size_t begin, size_t end, bool stays,
               size_t first_pixel = 0);

  EncoderConfig config_;
  Plans plans_;                        // to which the frame's components point
  std::span<const uint8_t> preamble_;  // the file's markers before its tables
  Encoder encoder_;                    // with a worker for each thread
  Converter* converters_;              // by thread
  std::span<Stripe> stripes_;          // those that are being coded or wait to be written

  // Of the picture under way.
  size_t* next_imcu_rows_;  // by thread: the iMCU row for which its predictors are right
  Predictors predictors_;   // as the iMCU rows so far left them
  HeaderWriter headers_;
  ScanWriter scan_writer_;  // of the current scan; only the calling thread uses it
  uint64_t scan_bytes_;

  // Of the current call.
  Sink* sink_;
  std::atomic<exactdct_status> status_;  // any thread may set a failure, and none clears it
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_
