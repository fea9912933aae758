// libjpeg's private stages, which the tests and benchmarks watch or replace. Debian installs the
// header that declares them, so there the tests do not depend on anyone's idea of their layout.
// Elsewhere this gives the first members of each, which are the same from 2.0 to 3.2.
#ifndef EXACTDCT_TESTS_SUPPORT_JPEG_STAGES_H_
#define EXACTDCT_TESTS_SUPPORT_JPEG_STAGES_H_

#include <cstdio>

#include <jpeglib.h>

#if __has_include(<jpegint.h>)

extern "C" {
#include <jpegint.h>
}

#else

extern "C" const int jpeg_natural_order[];

struct jpeg_comp_master {
  void* unused;
  void (*pass_startup)(j_compress_ptr);
};

struct jpeg_color_converter {
  void* unused;
  void (*color_convert)(j_compress_ptr, JSAMPARRAY, JSAMPIMAGE, JDIMENSION, int);
};

struct jpeg_c_coef_controller {
  void* unused;
  boolean (*compress_data)(j_compress_ptr, JSAMPIMAGE);
};

struct jpeg_forward_dct {
  template <class Sample>
  using Dct = void (*)(j_compress_ptr, jpeg_component_info*, Sample**, JBLOCKROW, JDIMENSION,
                       JDIMENSION, JDIMENSION);
  void* unused;
  Dct<JSAMPLE> forward_DCT;
  Dct<short> forward_DCT_12;  // since 3.0
};

struct jpeg_entropy_encoder {
  void (*start_pass)(j_compress_ptr, boolean);
  boolean (*encode_mcu)(j_compress_ptr, JBLOCKROW*);
};

#endif

#endif  // EXACTDCT_TESTS_SUPPORT_JPEG_STAGES_H_
