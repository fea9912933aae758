// The entry points for LD_PRELOAD in programs that call TurboJPEG. Its libjpeg is hidden, but a
// handle begins with the cinfo, and libjpeg calls a progress monitor just before it takes the first
// row. So each function that compresses gets a monitor, which attaches.
//
// The functions that make handles are left alone: they have no argument that tells which of two
// loaded libraries is meant.
#include <cstdint>

#include "exactdct.h"
#include "runtime/libjpeg/hook/abi.h"
#include "runtime/libjpeg/preload/interpose.h"
#include "runtime/libjpeg/preload/locate.h"
#include "runtime/libjpeg/preload/report.h"

namespace exactdct {
namespace {

constexpr int kFailure = -1;
constexpr int kYuvOutput = 512;  // TJ_YUV, with which tjCompress makes planes and no JPEG

struct Monitor : jpeg_progress_mgr {
  jpeg_progress_mgr* displaced;
};

void AttachAtFirstRow(j_common_ptr common) {
  common->progress = static_cast<Monitor*>(common->progress)->displaced;
  InterposerFor(common).attach_in_turbojpeg(common);
}

// Null unless the handle begins with a cinfo in use. Its error manager then follows it and a
// jpeg_decompress_struct, which together take under 2 KiB in any ABI.
j_common_ptr CinfoOf(void* handle) {
  if (handle == nullptr) return nullptr;
  const auto cinfo = static_cast<j_common_ptr>(handle);
  const auto offset = reinterpret_cast<uintptr_t>(cinfo->err) - reinterpret_cast<uintptr_t>(handle);
  const bool plausible = offset >= sizeof(jpeg_common_struct) && offset < 2048;
  return plausible && cinfo->mem != nullptr ? cinfo : nullptr;
}

// A call to one of TurboJPEG's functions.
struct Call {
  Locator& locator;
  const char* name;
  const void* caller;
  bool makes_jpeg = true;

  template <class... Arguments>
  int operator()(void* handle, Arguments... arguments) const {
    const j_common_ptr cinfo = CinfoOf(handle);
    const auto real = reinterpret_cast<int (*)(void*, Arguments...)>(FindReal(cinfo));
    if (real == nullptr) {
      std::fprintf(stderr, "exactdct: cannot find TurboJPEG's own %s\n", name);
      return kFailure;
    }
    const bool known = cinfo != nullptr && InterposerFor(cinfo).knows(cinfo);
    jpeg_progress_mgr* const displaced = known ? cinfo->progress : nullptr;
    // TurboJPEG's functions call each other, and so come through here again.
    const bool nested = displaced != nullptr && displaced->progress_monitor == AttachAtFirstRow;
    if (nested || !makes_jpeg) return real(handle, arguments...);

    // TurboJPEG catches libjpeg's errors, so the call returns while the monitor lives.
    Monitor monitor = {{AttachAtFirstRow, 0, 0, 0, 0}, displaced};
    if (known) cinfo->progress = &monitor;
    const int result = real(handle, arguments...);
    const bool reached = known && cinfo->progress == displaced;
    if (known) cinfo->progress = displaced;
    if (result == 0 && !reached) WarnOnce(EXACTDCT_ERROR_JPEG_ABI);
    return result;
  }

  // The memory manager's methods are the code of the library that made the handle.
  void* FindReal(j_common_ptr cinfo) const {
    const void* address = cinfo ? reinterpret_cast<const void*>(cinfo->mem->alloc_small) : caller;
    void* found = locator.FindBeside(address, name);
    return found != nullptr ? found : FindIn("libturbojpeg.so.0", name);
  }
};

}  // namespace
}  // namespace exactdct

// Each function is exported under TurboJPEG's version of its name, and not as the default, so it
// serves only a program that was linked to the real one. A program that asks dlsym whether there is
// a TurboJPEG 3 still gets the truth.
#if __has_attribute(symver)
#define STAND_IN(name, version) \
  extern "C" EXACTDCT_API __attribute__((symver(#name "@" version))) int stand_in_##name
#else
#define STAND_IN(name, version)                              \
  __asm__(".symver stand_in_" #name ", " #name "@" version); \
  extern "C" EXACTDCT_API int stand_in_##name
#endif

using exactdct::Call;
using exactdct::Locator;

STAND_IN(tjCompress, "TURBOJPEG_1.0")
(void* handle, uint8_t* pixels, int width, int pitch, int height, int pixel_size, uint8_t* jpeg,
 unsigned long* size, int sampling, int quality, int flags) {
  thread_local Locator locator;
  const Call call = {locator, "tjCompress", __builtin_return_address(0),
                     (flags & exactdct::kYuvOutput) == 0};
  return call(handle, pixels, width, pitch, height, pixel_size, jpeg, size, sampling, quality,
              flags);
}

STAND_IN(tjCompress2, "TURBOJPEG_1.2")
(void* handle, const uint8_t* pixels, int width, int pitch, int height, int format, uint8_t** jpeg,
 unsigned long* size, int sampling, int quality, int flags) {
  thread_local Locator locator;
  const Call call = {locator, "tjCompress2", __builtin_return_address(0)};
  return call(handle, pixels, width, pitch, height, format, jpeg, size, sampling, quality, flags);
}

STAND_IN(tjCompressFromYUV, "TURBOJPEG_1.4")
(void* handle, const uint8_t* yuv, int width, int align, int height, int sampling, uint8_t** jpeg,
 unsigned long* size, int quality, int flags) {
  thread_local Locator locator;
  const Call call = {locator, "tjCompressFromYUV", __builtin_return_address(0)};
  return call(handle, yuv, width, align, height, sampling, jpeg, size, quality, flags);
}

STAND_IN(tjCompressFromYUVPlanes, "TURBOJPEG_1.4")
(void* handle, const uint8_t** planes, int width, const int* strides, int height, int sampling,
 uint8_t** jpeg, unsigned long* size, int quality, int flags) {
  thread_local Locator locator;
  const Call call = {locator, "tjCompressFromYUVPlanes", __builtin_return_address(0)};
  return call(handle, planes, width, strides, height, sampling, jpeg, size, quality, flags);
}

STAND_IN(tj3Compress8, "TURBOJPEG_3")
(void* handle, const uint8_t* pixels, int width, int pitch, int height, int format, uint8_t** jpeg,
 size_t* size) {
  thread_local Locator locator;
  const Call call = {locator, "tj3Compress8", __builtin_return_address(0)};
  return call(handle, pixels, width, pitch, height, format, jpeg, size);
}

STAND_IN(tj3Compress12, "TURBOJPEG_3")
(void* handle, const int16_t* pixels, int width, int pitch, int height, int format, uint8_t** jpeg,
 size_t* size) {
  thread_local Locator locator;
  const Call call = {locator, "tj3Compress12", __builtin_return_address(0)};
  return call(handle, pixels, width, pitch, height, format, jpeg, size);
}

STAND_IN(tj3CompressFromYUV8, "TURBOJPEG_3")
(void* handle, const uint8_t* yuv, int width, int align, int height, uint8_t** jpeg, size_t* size) {
  thread_local Locator locator;
  const Call call = {locator, "tj3CompressFromYUV8", __builtin_return_address(0)};
  return call(handle, yuv, width, align, height, jpeg, size);
}

STAND_IN(tj3CompressFromYUVPlanes8, "TURBOJPEG_3")
(void* handle, const uint8_t* const* planes, int width, const int* strides, int height,
 uint8_t** jpeg, size_t* size) {
  thread_local Locator locator;
  const Call call = {locator, "tj3CompressFromYUVPlanes8", __builtin_return_address(0)};
  return call(handle, planes, width, strides, height, jpeg, size);
}
