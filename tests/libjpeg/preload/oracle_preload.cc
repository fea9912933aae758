// LD_PRELOAD this to give a program the oracle's DCT: what our preload library must match.
#include <dlfcn.h>

#include "tests/support/jpeg.h"

extern "C" __attribute__((visibility("default"))) void jpeg_start_compress(
    j_compress_ptr cinfo, boolean write_all_tables) {
  static const auto start =
      reinterpret_cast<decltype(&jpeg_start_compress)>(dlsym(RTLD_NEXT, "jpeg_start_compress"));
  cinfo->dct_method = JDCT_FLOAT;  // the others trap on large divisors
  start(cinfo, write_all_tables);
  support::AttachOracle(cinfo);
}
