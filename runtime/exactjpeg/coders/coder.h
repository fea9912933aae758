// From rows to JPEG bytes: through the library's encoder, or through libjpeg for what that lacks.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_

#include <functional>
#include <memory>
#include <span>

#include "exactdct_encode.h"
#include "runtime/exactjpeg/coders/output_spec.h"

namespace exactjpeg {

using ByteWriter = std::function<void(std::span<const uint8_t>)>;

inline ByteWriter AppendTo(Bytes& bytes) {
  return [&bytes](std::span<const uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

// Rows with nothing between them. Video's planes, and any picture under -size, come whole.
struct RowRange {
  exactdct_pixels pixels;
  size_t first, count;
};

// A coefficient is outside the range that the library codes.
struct RangeError : Error {
  using Error::Error;
};

// A coder serves one picture after another. It keeps references to its switches and picture.
class PictureCoder {
 public:
  virtual ~PictureCoder() = default;

  // The last row completes the JPEG, but for the picture's trailer.
  virtual void Encode(const RowRange& rows) = 0;

  // A whole picture, whose planes are padded to whole MCUs.
  virtual void Encode(const exactdct_coefficients& coefficients) = 0;
};

std::unique_ptr<PictureCoder> MakeCoder(const Switches& switches, const Picture& picture,
                                        const OutputSpec& spec, size_t threads, ByteWriter writer);

Error DctError(const Picture& picture, exactdct_status status);

inline Error FractionError() {
  return {"-sample", "each factor must divide the largest in its direction"};
}

// MakeCoder's choice where the switches need libjpeg.
std::unique_ptr<PictureCoder> MakeLibjpegCoder(const Switches& switches, const Picture& picture,
                                               const OutputSpec& spec, ByteWriter writer);

// MakeCoder's choice for -quality with -size.
std::unique_ptr<PictureCoder> MakeQualityFirstCoder(const Switches& switches,
                                                    const Picture& picture, const OutputSpec& spec,
                                                    size_t threads, ByteWriter writer);

// Throws if libjpeg would not start such a file, or not within -maxmemory.
void CheckWithLibjpeg(const Switches& switches, const Picture& picture, const OutputSpec& spec);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_
