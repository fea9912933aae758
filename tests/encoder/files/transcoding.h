// Seeded coefficients, and their file from libjpeg and from the public encoder.
#ifndef EXACTDCT_TESTS_ENCODER_FILES_TRANSCODING_H_
#define EXACTDCT_TESTS_ENCODER_FILES_TRANSCODING_H_

#include <functional>
#include <vector>

#include "tests/encoder/files/encoding.h"

namespace support {

class Spectra {
 public:
  // From empty to full, and up to the ends of their range.
  Spectra(const FileSettings& settings, Random& random);

  // Through jpeg_write_coefficients. As in jpegtran, the arrays are filled after that call.
  Bytes FromLibjpeg(const std::function<void(j_compress_ptr)>& attach = [](j_compress_ptr) {
  }) const;

  // In seeded bands, which are upside down for some seeds. The first status that is a failure.
  exactdct_status Encode(const OwnedEncoder& encoder, Random& random, Bytes* file) const;

  struct BlockPlane {
    size_t across, down;  // in blocks
    size_t rows_in_mcu;
    std::vector<int16_t> values;
  };
  std::vector<BlockPlane> components;

 private:
  const FileSettings& settings_;
  size_t mcu_height_ = 0;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_TRANSCODING_H_
