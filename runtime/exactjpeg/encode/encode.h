// The two encode loops.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

void EncodePicture(const Switches& switches, const Input& input, PictureReader& reader);
void EncodeVideo(const Switches& switches, Input& input);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
