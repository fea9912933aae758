// The public encoder: one picture after another, in calls that it checks.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_SESSION_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_SESSION_H_

#include <array>

#include "exactdct_encode.h"
#include "runtime/encoder/files/file_encoder.h"
#include "runtime/encoder/files/heap.h"
#include "runtime/encoder/files/size_limit.h"

namespace exactdct {

class EncoderSession {
 public:
  // For settings that passed their check.
  exactdct_status Init(const exactdct_encode_settings& settings);

  size_t planes() const { return config_.format.planes; }

  exactdct_status SetQuality(int quality);

  // Strides of 0 are worked out here.
  exactdct_status Encode(PixelRows rows, exactdct_output& output);
  exactdct_status Encode(CoefficientRows rows, exactdct_output& output);

 private:
  // `web` may want either for a picture. Each is made when it is first wanted.
  enum Chroma : uint8_t { kConfiguredChroma, kFullChroma };
  struct Variant {
    FileEncoder file;
    SizeLimit* limit;  // if there is a max_size
  };
  enum class InputKind : uint8_t { kPixels, kCoefficients };

  exactdct_status Make(Chroma chroma, int quality);
  Chroma ChromaAt(int quality) const;
  bool Continues(InputKind input, size_t first, size_t count) const;
  template <class Work>
  exactdct_status Deliver(InputKind input, size_t first, size_t count, exactdct_output& output,
                          const Work& work);
  exactdct_status EncodeWithinLimit(const PixelRows& rows);

  Heap heap_;  // owns all that the other members point to
  Memory memory_ = heap_.memory();
  EncoderConfig config_;               // as the settings give it
  size_t max_size_;                    // 0 for no limit
  int max_quality_;                    // tried before any search, unless it is 0
  std::span<const uint8_t> preamble_;  // the markers before the tables, the same for every picture
  std::array<size_t, 3> row_bytes_;    // by plane of the input
  std::array<Variant*, 2> variants_ = {};  // by Chroma; null until it is wanted
  Variant* current_;                       // one of those, and never null after Init
  Sink sink_;
  InputKind input_ = InputKind::kPixels;  // of the picture under way
  size_t next_row_ = 0;  // at which that picture may go on; 0 if only a new one may begin
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SESSION_H_
