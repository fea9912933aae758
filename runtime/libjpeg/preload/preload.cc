// The entry point for LD_PRELOAD in programs that call libjpeg.
#include "exactdct.h"
#include "runtime/libjpeg/preload/interpose.h"
#include "runtime/libjpeg/preload/locate.h"

extern "C" EXACTDCT_API void jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables) {
  thread_local exactdct::Locator locator;
  // The memory manager's methods are the code of the libjpeg that made this cinfo. A destroyed one
  // has only its messages left.
  const void* address = cinfo->mem ? reinterpret_cast<const void*>(cinfo->mem->alloc_small)
                                   : cinfo->err->jpeg_message_table;
  const auto start =
      reinterpret_cast<exactdct::StartCompress>(locator.FindBeside(address, "jpeg_start_compress"));
  if (start == nullptr) {
    std::fputs("exactdct: cannot find libjpeg's own jpeg_start_compress\n", stderr);
    cinfo->err->msg_code = JERR_NOT_COMPILED;
    return cinfo->err->error_exit(reinterpret_cast<j_common_ptr>(cinfo));
  }
  exactdct::StartAndAttach(start, cinfo, write_all_tables);
}
