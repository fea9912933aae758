// Why the encoder could not go on with a picture.
#ifndef EXACTDCT_RUNTIME_ENCODER_FAILURE_H_
#define EXACTDCT_RUNTIME_ENCODER_FAILURE_H_

#include <cstdint>

namespace exactdct {

enum class [[nodiscard]] Failure : uint8_t{
    kNone, kNoMemory, kCoefficientRange,
    kIllegalTable,  // this and the next only with Huffman tables from outside
    kMissingCode};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FAILURE_H_
