// The entry point for programs linked with -Wl,--wrap=jpeg_start_compress, which sets the names.
#include "runtime/libjpeg/hook/abi.h"
#include "runtime/libjpeg/preload/interpose.h"

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" void __real_jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables);

extern "C" void __wrap_jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables) {
  exactdct::InterposerFor(cinfo).start_compress(reinterpret_cast<void*>(__real_jpeg_start_compress),
                                                cinfo, write_all_tables);
}
// NOLINTEND(bugprone-reserved-identifier)
