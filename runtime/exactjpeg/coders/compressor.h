// One JPEG through libjpeg, with the exact DCT attached.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_CODERS_COMPRESSOR_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_CODERS_COMPRESSOR_H_

#include <array>

#include "runtime/exactjpeg/coders/choices.h"
#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {

class Compressor {
 public:
  // Keeps references to `switches` and `picture`.
  Compressor(const Switches& switches, const Picture& picture, const Divisors& divisors,
             ByteWriter writer);

  // Until Start, a caller may adjust these.
  jpeg_compress_struct& parameters() { return cinfo_; }

  // Also writes the metadata.
  void Start();
  size_t marker_bytes() const { return marker_bytes_; }

  void WriteRows(const uint8_t* rows, size_t count);
  void WriteRawMcuRow(JSAMPIMAGE planes);
  void Finish();

 private:
  void WriteMetadata();

  static void OnError(j_common_ptr cinfo);
  static void OnMessage(j_common_ptr cinfo, int level);
  static void OnStart(j_compress_ptr cinfo);
  static boolean OnFull(j_compress_ptr cinfo);
  static void OnEnd(j_compress_ptr cinfo);

  const Switches& switches_;
  const Picture& picture_;
  ByteWriter writer_;
  size_t marker_bytes_ = 0;
  Trap trap_;
  jpeg_error_mgr errors_ = {};
  jpeg_destination_mgr destination_ = {};
  std::array<uint8_t, 32 << 10> buffer_;
  JpegHandle<jpeg_compress_struct> cinfo_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_CODERS_COMPRESSOR_H_
