// libjpeg's headers in the order they need, and what its users here share.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_LIBJPEG_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_LIBJPEG_H_

#include <array>
#include <cstdint>
#include <cstdio>
#include <string>

#include <jpeglib.h>

#include <jerror.h>

namespace exactjpeg {

using Divisors = std::array<uint16_t, DCTSIZE2>;  // in natural order

// A jpeg_compress_struct or jpeg_decompress_struct that is destroyed with its owner.
template <class Struct>
struct JpegHandle : Struct {
  JpegHandle() : Struct{} {}
  JpegHandle(const JpegHandle&) = delete;
  JpegHandle& operator=(const JpegHandle&) = delete;
  ~JpegHandle() { jpeg_destroy(reinterpret_cast<j_common_ptr>(static_cast<Struct*>(this))); }
};

inline std::string JpegMessage(j_common_ptr cinfo) {
  if (cinfo->err->msg_code == JERR_OUT_OF_MEMORY) return "out of memory";
  if (cinfo->err->msg_code == JERR_NO_BACKING_STORE) {
    return "needs more memory than -maxmemory or $JPEGMEM allows";
  }
  char text[JMSG_LENGTH_MAX];
  cinfo->err->format_message(cinfo, text);
  return text;
}

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_LIBJPEG_H_
