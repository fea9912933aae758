// Whole files: the encoder, with the markers around its scans and the threads that share its rows.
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
#include "runtime/encoder/settings/recipe.h"

namespace exactdct {

class FileEncoder {
 public:
  // It keeps `preamble`, and a copy of the recipe.
  exactdct_status Init(const Recipe& recipe, const QuantTables& tables,
                       std::span<const uint8_t> preamble, const Memory& memory);

  const Recipe& recipe() const { return recipe_; }
  const Frame& frame() const { return encoder_.frame(); }

  // Between pictures.
  exactdct_status SetTables(const QuantTables& tables) { return recipe_.MakePlans(tables, plans_); }

  // Line 0 begins a picture, and the last line completes it. The sink must have begun. Pixels need
  // a frame that the converter serves.
  exactdct_status Encode(const PixelLines& lines, Sink& sink);
  exactdct_status Encode(const CoefficientLines& lines, Sink& sink);

  // Of the last picture: its bytes less the markers.
  uint64_t scan_bytes() const { return scan_bytes_; }

 private:
  bool Failed() const { return status_.load(std::memory_order_relaxed) != EXACTDCT_OK; }
  void Fail(exactdct_status status) { status_.store(status, std::memory_order_relaxed); }
  bool Check(Failure failure);

  void StartCall(size_t first_line, Sink& sink);
  exactdct_status FinishCall(size_t end_line);
  void WriteHeaders();

  enum class Yield : uint8_t { kNothing, kPieces };
  template <class Code>
  void Share(size_t begin, size_t end, Yield yield, const Code& code);
  template <class Fetch>
  void TakeRows(size_t begin, size_t end, const Fetch& fetch);
  bool Convert(size_t thread, const PixelLines& lines, size_t begin, size_t end, bool stays,
               size_t first_pixel = 0);

  Recipe recipe_;
  Plans plans_;
  std::span<const uint8_t> preamble_;
  Encoder encoder_;
  Converter* converters_;  // by thread
  size_t* next_rows_;      // by thread: the row for which its predictors are right
  Predictors predictors_;  // as the rows taken so far left them
  std::span<Stripe> stripes_;
  HeaderWriter headers_;
  Joiner joiner_;
  Sink* sink_;
  uint64_t scan_bytes_;
  std::atomic<exactdct_status> status_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_FILE_ENCODER_H_
