// The entry point for -Wl,--wrap=jpeg_write_coefficients. As an object of its own, it is left out
// of a program that does not wrap that function, and so has no __real_ one.
#include "runtime/libjpeg/hook/abi.h"
#include "runtime/libjpeg/preload/interpose.h"

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" void __real_jpeg_write_coefficients(j_compress_ptr cinfo, jvirt_barray_ptr* arrays);

extern "C" void __wrap_jpeg_write_coefficients(j_compress_ptr cinfo, jvirt_barray_ptr* arrays) {
  exactdct::InterposerFor(cinfo).write_coefficients(
      reinterpret_cast<void*>(__real_jpeg_write_coefficients), cinfo, arrays);
}
// NOLINTEND(bugprone-reserved-identifier)
