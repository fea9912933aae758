// From one input to its output.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_

#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"
#include "runtime/exactjpeg/readers/jpeg/stream.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

struct FileSizes {
  uint64_t before = 0;  // 0 for a pipe
  uint64_t after = 0;
};

// Writes the switches' outfile. On success, `messages` gets the warnings and remarks.
FileSizes EncodeFile(Switches switches, const std::string& path,
                     std::vector<std::string>& messages);

// Its cases, which return the bytes written.
uint64_t EncodePicture(const Switches& switches, InputFile& input, FileFormat format);
uint64_t EncodeJpeg(const Switches& switches, const InputFile& input,
                    const std::shared_ptr<const JpegFile>& file);
uint64_t EncodeY4m(const Switches& switches, InputFile& input);
uint64_t EncodeMotionJpeg(const Switches& switches, const InputFile& input, JpegStream& stream,
                          std::shared_ptr<const JpegFile> first);

// PNM or PAM shows itself to be video only when its first frame has been encoded. That frame has
// gone to `output`, or if that is null, to `first`.
uint64_t EncodeNetpbmVideo(const Switches& switches, InputFile& input,
                           std::unique_ptr<OutputFile> output, const Bytes& first,
                           std::unique_ptr<PictureReader> second);

// A still or a frame: repacked, or encoded from its pixels. `progress` may be null.
Bytes RecodeJpeg(const Switches& switches, const std::shared_ptr<const JpegFile>& file,
                 size_t threads, Progress* progress);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_ENCODE_H_
