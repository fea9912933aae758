// Encoding within a size: a search on a sample of the rows, and then on the whole picture.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_

#include "runtime/encoder/files/file_encoder.h"
#include "runtime/encoder/settings/checks.h"
#include "runtime/encoder/size_search.h"

namespace exactdct {

class SizeLimit {
 public:
  // Keeps `encoder` and `memory`.
  exactdct_status Init(const exactdct_encode_settings& settings, size_t preamble_bytes,
                       FileEncoder& encoder, const Memory& memory);

  // For a whole picture. It gives the sink nothing but a file that fits.
  exactdct_status Encode(const Lines& lines, Sink& sink, uint64_t* smallest);

 private:
  // Leaves the size in sink_.
  exactdct_status Try(FileEncoder& encoder, const Lines& lines, int step, bool keeps);

  FileEncoder* whole_;
  FileEncoder* sample_;  // null for a picture of few rows
  size_t row_step_;
  const Memory* memory_;
  size_t limit_, preamble_bytes_;
  Ladder ladder_;
  Sink sink_;
  GrowingBytes file_, best_;  // the last try, and the best before it
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_
