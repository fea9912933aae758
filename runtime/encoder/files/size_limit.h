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

  // Each of these takes a whole picture, and gives EXACTDCT_ERROR_SIZE_LIMIT for no room.
  // Encodes at one quality.
  exactdct_status EncodeAtQuality(const PixelRows& rows, int quality);
  // Tells from the sample alone, and leaves no file.
  exactdct_status ExpectRoomAtStep(const PixelRows& rows, int step);
  // Encodes at the finest step that fits, or near it.
  exactdct_status Search(const PixelRows& rows);

  // The file of the last call that made one, and the smallest size after a search that made none.
  std::span<const uint8_t> file() const { return found_; }
  uint64_t smallest() const { return sink_.size(); }

 private:
  exactdct_status Estimate(const PixelRows& rows, int step, uint64_t* size);
  // Leaves the size in sink_, and the file in file_ if it is no larger than `room`.
  exactdct_status Try(FileEncoder& encoder, const PixelRows& rows, const QuantTables& tables,
                      size_t room);

  FileEncoder* whole_;
  FileEncoder* sample_;  // null for a picture of few iMCU rows
  size_t imcu_row_step_;
  const Memory* memory_;
  size_t limit_, preamble_bytes_;
  std::span<const uint8_t> found_;
  Sink sink_;
  GrowingBytes file_, best_;  // the last try, and the best before it
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_LIMIT_H_
