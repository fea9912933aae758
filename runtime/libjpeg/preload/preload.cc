// The entry points for LD_PRELOAD in programs that call libjpeg. They read only the fields of cinfo
// that every ABI has in the same place.
#include "exactdct.h"
#include "runtime/libjpeg/hook/abi.h"
#include "runtime/libjpeg/preload/interpose.h"
#include "runtime/libjpeg/preload/locate.h"

namespace {

void* FindReal(exactdct::Locator& locator, j_compress_ptr cinfo, const char* name) {
  // The memory manager's methods are the code of the libjpeg that made this cinfo. A destroyed one
  // has only its messages left.
  const void* address = cinfo->mem ? reinterpret_cast<const void*>(cinfo->mem->alloc_small)
                                   : cinfo->err->jpeg_message_table;
  void* const found = locator.FindBeside(address, name);
  if (found == nullptr) std::fprintf(stderr, "exactdct: cannot find libjpeg's own %s\n", name);
  return found;
}

}  // namespace

extern "C" EXACTDCT_API void jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables) {
  thread_local exactdct::Locator locator;
  void* const real = FindReal(locator, cinfo, "jpeg_start_compress");
  exactdct::InterposerFor(cinfo).start_compress(real, cinfo, write_all_tables);
}

extern "C" EXACTDCT_API void jpeg_write_coefficients(j_compress_ptr cinfo,
                                                     jvirt_barray_ptr* arrays) {
  thread_local exactdct::Locator locator;
  void* const real = FindReal(locator, cinfo, "jpeg_write_coefficients");
  exactdct::InterposerFor(cinfo).write_coefficients(real, cinfo, arrays);
}
