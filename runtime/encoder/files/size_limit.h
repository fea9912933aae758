// Encoding within a size: a search on a sample of the iMCU rows, and then on the whole picture.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_

#include "runtime/encoder/files/file_encoder.h"
#include "runtime/encoder/files/size_search.h"

namespace exactdct {

class SizeLimit {
 public:
  // Keeps `encoder` and `memory`.
  exactdct_status Init(size_t limit, size_t preamble_bytes, FileEncoder& encoder,
                       const Memory& memory);

  // For a whole picture. EXACTDCT_ERROR_SIZE_LIMIT if no file fits.
  exactdct_status Search(const PixelRows& rows);

  // What the last search found, or else the size of the smallest file.
  std::span<const uint8_t> file() const { return found_; }
  int step() const { return step_; }
  uint64_t smallest() const { return sink_.size(); }

 private:
  // Leaves the size in sink_.
  exactdct_status Try(FileEncoder& encoder, const PixelRows& rows, int step, bool keeps);

  FileEncoder* whole_;
  FileEncoder* sample_;  // null for a picture of few iMCU rows
  size_t imcu_row_step_;
  const Memory* memory_;
  size_t limit_, preamble_bytes_;
  std::span<const uint8_t> found_;
  int step_;
  Sink sink_;
  GrowingBytes file_, best_;  // the last try, and the best before it
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_
