// The encode loops.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_

#include "runtime/exactjpeg/readers/jpeg/stream.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

void EncodePicture(const Switches& switches, const InputFile& input, PictureReader& reader);
void EncodeJpeg(const Switches& switches, const InputFile& input,
                std::shared_ptr<const JpegFile> file);
void EncodeY4m(const Switches& switches, InputFile& input);
void EncodeMotionJpeg(const Switches& switches, const InputFile& input, JpegStream& stream,
                      std::shared_ptr<const JpegFile> first);

// On the calling thread. `jpeg` must be empty.
void EncodeToBytes(const Switches& switches, PictureReader& reader, Bytes& jpeg);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
