// libjpeg's decoder, which fails where it would make up pixels.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_DECODER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_DECODER_H_

#include <cstdint>
#include <span>
#include <string>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/libjpeg.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {

class JpegDecoder {
 public:
  // Reads the header. `coded` must outlive it, and `name` is for messages.
  JpegDecoder(std::string name, std::span<const uint8_t> coded, long max_memory = 0);

  // Calls on it belong inside trap().Run.
  jpeg_decompress_struct& cinfo() { return cinfo_; }
  Trap& trap() { return trap_; }

  // Sets the size, colour space and sampling, as the file holds them.
  void Describe(Picture& picture) const;

  // Call after the last scan.
  void CheckEnd() const;

 private:
  static void OnError(j_common_ptr cinfo);
  static void OnMessage(j_common_ptr cinfo, int level);
  static boolean OnEnd(j_decompress_ptr cinfo);
  static void OnSkip(j_decompress_ptr cinfo, long count);
  bool SkippedOnlyZeros() const;
  Error Truncated() const { return {name_, "truncated: the JPEG data ends early"}; }

  const std::string name_;
  const std::span<const uint8_t> coded_;
  bool ran_out_ = false;  // so the file has no end marker
  Trap trap_;
  jpeg_error_mgr errors_ = {};
  jpeg_source_mgr source_ = {};
  JpegHandle<jpeg_decompress_struct> cinfo_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_DECODER_H_
