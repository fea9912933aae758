// Why the encoder could not go on with a picture.
#ifndef EXACTDCT_RUNTIME_ENCODER_FAILURE_H_
#define EXACTDCT_RUNTIME_ENCODER_FAILURE_H_

#include <cstdint>

namespace exactdct {

// clang-format off
enum class [[nodiscard]] Failure : uint8_t {
  kNone,
  kNoMemory,          // Memory::allocate returned null
  kCoefficientRange,  // a caller's coefficient is one that JPEG cannot code
  kIllegalTable,      // a caller's Huffman table breaks the rules of T.81 annex C
  kMissingCode,       // or has no code for one of the picture's symbols
};
// clang-format on

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FAILURE_H_
