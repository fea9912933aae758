// What the switches mean for a picture, whichever coder takes it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_OUTPUT_SPEC_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_OUTPUT_SPEC_H_

#include <vector>

#include "runtime/encoder/settings/quant_tables.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

// The JPEG that is to be written.
struct OutputSpec {
  J_COLOR_SPACE colour_space = JCS_YCbCr;
  std::vector<exactdct_component> components;  // with no divisors
  std::vector<Divisors> tables;  // by number; if none, the library goes by the next four
  int quality = 75;
  bool compact = false;
  bool web = false;            // also the short script, and with no `components`, the sampling
  size_t max_size = 0;         // without the trailer; 0 is no limit
  bool tries_quality = false;  // before it searches for max_size
  bool optimise = false;
  bool progressive = false;
  std::vector<exactdct_scan> scans;
  std::vector<Marker> markers;  // JFIF's or Adobe's too
};

OutputSpec OutputSpecOf(const Switches& switches, const Picture& picture);

// The part of that which changes no pixel.
void SetScans(const Switches& switches, OutputSpec& spec);

// The library's tables for the sampling of that file: the standard's, or -compact's.
exactdct::TableLadder LadderOf(const OutputSpec& spec);

// Even the smallest JPEG, with the trailer, does not fit -size.
struct SizeError : Error {
  SizeError(const Switches& switches, const Picture& picture, size_t smallest);
  size_t smallest_jpeg;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_OUTPUT_SPEC_H_
