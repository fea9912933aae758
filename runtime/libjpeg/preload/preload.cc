// The entry points for LD_PRELOAD in programs that call libjpeg.
#include "exactdct.h"
#include "runtime/libjpeg/preload/interpose.h"
#include "runtime/libjpeg/preload/locate.h"

namespace {

// Each type of function has a locator of its own.
template <class Function>
Function FindReal(j_compress_ptr cinfo, const char* name) {
  thread_local exactdct::Locator locator;
  // The memory manager's methods are the code of the libjpeg that made this cinfo. A destroyed one
  // has only its messages left.
  const void* address = cinfo->mem ? reinterpret_cast<const void*>(cinfo->mem->alloc_small)
                                   : cinfo->err->jpeg_message_table;
  void* const found = locator.FindBeside(address, name);
  if (found == nullptr) {
    std::fprintf(stderr, "exactdct: cannot find libjpeg's own %s\n", name);
    exactdct::libjpeg::Raise(cinfo, JERR_NOT_COMPILED);
  }
  return reinterpret_cast<Function>(found);
}

}  // namespace

extern "C" EXACTDCT_API void jpeg_start_compress(j_compress_ptr cinfo, boolean write_all_tables) {
  const auto start = FindReal<exactdct::StartCompress>(cinfo, "jpeg_start_compress");
  if (start != nullptr) exactdct::StartAndAttach(start, cinfo, write_all_tables);
}

extern "C" EXACTDCT_API void jpeg_write_coefficients(j_compress_ptr cinfo,
                                                     jvirt_barray_ptr* arrays) {
  const auto write = FindReal<exactdct::WriteCoefficients>(cinfo, "jpeg_write_coefficients");
  if (write != nullptr) exactdct::WriteAndAttach(write, cinfo, arrays);
}
