// The functions of exactdct_jpeg.h.
#include "exactdct_jpeg.h"
#include "runtime/libjpeg/attach.h"

exactdct_status exactdct_jpeg_attach(jpeg_compress_struct* cinfo) {
  return exactdct::built_abi::Attach(cinfo, {});
}

exactdct_status exactdct_jpeg_attach_with_options(jpeg_compress_struct* cinfo,
                                                  const exactdct_options* options) {
  return exactdct::built_abi::Attach(cinfo, {.options = options});
}
