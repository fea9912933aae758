// libjpeg's public headers, for one of its ABIs.
//
// libjpeg-turbo has the same headers for every ABI, and JPEG_LIB_VERSION alone chooses the layouts
// and the message codes. So the preload library compiles the adapters twice, into the namespace
// JPEG_ABI: for the ABI of the installed libjpeg, and with EXACTDCT_OTHER_ABI for the other of 62
// and 80. The second time libjpeg's types are in that namespace too, so none is defined twice.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_ABI_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_ABI_H_

#include <cstddef>
#include <cstdio>

#ifdef EXACTDCT_OTHER_ABI
#define JPEG_ABI other_abi
#include <jconfig.h>
#define JCONFIG_INCLUDED
#if JPEG_LIB_VERSION == 62
#undef JPEG_LIB_VERSION
#define JPEG_LIB_VERSION 80
#else
#undef JPEG_LIB_VERSION
#define JPEG_LIB_VERSION 62
#endif
namespace exactdct::other_abi {
#else
#define JPEG_ABI built_abi
#endif

#include <jpeglib.h>
// The message codes depend on the version that jpeglib.h defines.
#include <jerror.h>

#ifdef EXACTDCT_OTHER_ABI
}  // namespace exactdct::other_abi
#endif

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_ABI_H_
