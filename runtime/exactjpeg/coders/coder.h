// From rows to JPEG bytes: through the library's encoder, or through libjpeg for what that lacks.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_

#include <functional>
#include <memory>
#include <span>

#include "exactdct_encode.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

using ByteWriter = std::function<void(std::span<const uint8_t>)>;

inline ByteWriter AppendTo(Bytes& bytes) {
  return [&bytes](std::span<const uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

// Rows with nothing between them. Video's planes, and any picture under -size, come whole.
struct Rows {
  exactdct_pixels pixels;
  size_t first, count;
};

// A coder serves one picture after another. It keeps references to its switches and picture.
class Coder {
 public:
  virtual ~Coder() = default;

  // The last row completes the JPEG, but for the picture's trailer.
  virtual void Encode(const Rows& rows) = 0;
};

// What of these the library's encoder lacks, in words for a message; null if nothing.
const char* NeedsLibjpeg(const Switches& switches, const Picture& picture);

std::unique_ptr<Coder> MakeCoder(const Switches& switches, const Picture& picture, size_t threads,
                                 ByteWriter writer);

// Only libjpeg's needs full range, and only the library's has threads.
std::unique_ptr<Coder> MakeLibjpegCoder(const Switches& switches, const Picture& picture,
                                        ByteWriter writer);
std::unique_ptr<Coder> MakeLibraryCoder(const Switches& switches, const Picture& picture,
                                        size_t threads, ByteWriter writer);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CODER_H_
