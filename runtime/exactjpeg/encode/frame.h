// One video frame, from its planes to a JPEG.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_FRAME_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_FRAME_H_

#include "runtime/exactjpeg/readers/y4m/reader.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

// Replaces the contents of `jpeg`. `frame` is only read, but libjpeg takes no const rows.
void EncodeFrame(const Switches& switches, const Video& video, Bytes& frame, Bytes& jpeg);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_FRAME_H_
