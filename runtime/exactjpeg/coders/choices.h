// What the switches mean for a picture, whichever coder takes it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CHOICES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CHOICES_H_

#include <vector>

#include "runtime/encoder/quant_tables.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

using Divisors = std::vector<exactdct::QuantTable>;  // by number; at least two

// In a list of qualities or table numbers, the last value stands for all that follow.
int EntryOrLast(const std::vector<int>& list, size_t index);

bool IsGrey(const Switches& switches, const Picture& picture);
Factors FactorsOf(const Switches& switches, const Picture& picture, size_t component);
Factors PixelsInChromaSample(const Switches& switches, const Picture& picture);
Divisors DivisorsOf(const Switches& switches, const Picture& picture);
exactdct_options DctOptionsOf(const Switches& switches);
Error DctError(const Picture& picture, exactdct_status status);

// What -size leaves for the JPEG once the trailer is counted, or 1 if that is nothing.
size_t RoomOf(const Switches& switches, const Picture& picture);

// Even the smallest JPEG needs more than that room.
struct SizeError : Error {
  SizeError(const Switches& switches, const Picture& picture, uint64_t smallest_jpeg);
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_CHOICES_H_
