// libjpeg for the tests and benchmarks. It shares no declaration with the hook.
#ifndef EXACTDCT_TESTS_SUPPORT_JPEG_H_
#define EXACTDCT_TESTS_SUPPORT_JPEG_H_

#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include "tests/support/jpeg_stages.h"

namespace support {

using Bytes = std::vector<uint8_t>;

// Call after jpeg_start_compress: libjpeg then runs unchanged, but on the oracle's DCT.
void AttachOracle(j_compress_ptr cinfo);
void AttachOracleWithDeadZone(j_compress_ptr cinfo);
void AttachOracleWithOvershoot(j_compress_ptr cinfo);  // and the dead zone; for 8 bits

// A cinfo that writes to `file` and throws on errors.
struct Compressor : jpeg_compress_struct {
  Compressor();
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  ~Compressor() { jpeg_destroy_compress(this); }

  void SetDefaults(size_t width, size_t height, J_COLOR_SPACE space);

  // Writes all the rows, and finishes.
  void WritePixels(const uint8_t* pixels, size_t stride);

  Bytes file;
  jpeg_error_mgr errors;
  jpeg_destination_mgr destination;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_JPEG_H_
