// The entry point for LD_PRELOAD.
#include <dlfcn.h>

#include "exactdct.h"
#include "runtime/libjpeg/preload/interpose.h"

namespace {

using exactdct::StartCompress;

StartCompress FindIn(void* library) {
  return reinterpret_cast<StartCompress>(dlsym(library, "jpeg_start_compress"));
}

// The jpeg_start_compress of the libjpeg that holds `address`. RTLD_NEXT alone would miss one that
// was loaded privately, as Python loads it, and could pick the wrong one of two.
StartCompress FindBeside(void* address) {
  Dl_info owner;
  if (dladdr(address, &owner) != 0) {
    // Never closed, so that what we cache stays loaded.
    if (void* library = dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD)) {
      const StartCompress found = FindIn(library);
      if (found != nullptr && found != jpeg_start_compress) return found;
    }
  }
  return FindIn(RTLD_NEXT);
}

}  // namespace

extern "C" EXACTDCT_API void jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables) {
  thread_local void* known = nullptr;
  thread_local StartCompress start = nullptr;
  // The memory manager's methods are the code of the libjpeg that made this cinfo.
  void* address = cinfo->mem ? reinterpret_cast<void*>(cinfo->mem->alloc_small) : nullptr;
  if (start == nullptr || address != known) {
    start = FindBeside(address);
    known = address;
  }
  if (start == nullptr) {
    std::fputs("exactdct: cannot find libjpeg's own jpeg_start_compress\n", stderr);
    cinfo->err->msg_code = JERR_NOT_COMPILED;
    return cinfo->err->error_exit(reinterpret_cast<j_common_ptr>(cinfo));
  }
  exactdct::StartAndAttach(start, cinfo, write_all_tables);
}
