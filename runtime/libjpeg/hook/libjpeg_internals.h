// The leading members of the private libjpeg-turbo structures that the hook touches. Upstream does
// not install jpegint.h, which declares them. They are laid out alike from 1.5 to 3.2, and
// identify.cc refuses every other version.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_LIBJPEG_INTERNALS_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_LIBJPEG_INTERNALS_H_

#include <cstddef>

#include "runtime/libjpeg/hook/abi.h"

namespace exactdct::JPEG_ABI::libjpeg {

// Values of global_state between pictures, and after jpeg_start_compress or
// jpeg_write_coefficients.
inline constexpr int kReadyToStart = 100;
inline constexpr int kScanning = 101;
inline constexpr int kRawOk = 102;
inline constexpr int kWritingCoefficients = 103;

// The mode of a pass that reads stored coefficients: JBUF_CRANK_DEST.
inline constexpr int kFromStore = 2;

// For 12-bit samples the row pointers really point to 16-bit words.
using ForwardDct = void (*)(j_compress_ptr cinfo, jpeg_component_info* component, JSAMPARRAY rows,
                            JBLOCKROW out, JDIMENSION first_row, JDIMENSION first_column,
                            JDIMENSION blocks);
using CompressData = boolean (*)(j_compress_ptr cinfo, JSAMPIMAGE planes);

struct Fdct {
  void (*start_pass)(j_compress_ptr cinfo);
  ForwardDct forward_dct;
  ForwardDct forward_dct_12;  // 3.x only
};

struct CoefficientController {
  void (*start_pass)(j_compress_ptr cinfo, int mode);
  CompressData compress_data;
  CompressData compress_data_12;  // 3.x only
};

struct EntropyEncoder {
  void (*start_pass)(j_compress_ptr cinfo, boolean gather_statistics);
  boolean (*encode_mcu)(j_compress_ptr cinfo, JBLOCKROW* blocks);
};

// In the place of libjpeg's. Once its coefficient controller is gone, libjpeg calls only start_pass
// and finish_pass. The second is pointer 2 in 2.x, 3 in 3.0 and 4 in 3.2, so it fills them all.
struct WholeEntropyEncoder {
  void (*start_pass)(j_compress_ptr cinfo, boolean gather_statistics);
  void (*finish_pass[15])(j_compress_ptr cinfo);
};

struct MainController {
  void (*start_pass)(j_compress_ptr cinfo, int mode);
  void (*process_data)(j_compress_ptr cinfo, JSAMPARRAY rows, JDIMENSION* taken, JDIMENSION count);
};

struct Master {
  void (*passes[3])(j_compress_ptr cinfo);
  boolean headers_pending;  // until the first write, unless Huffman tables are being optimised
  boolean is_last_pass;
};

// All of it.
struct MarkerWriter {
  void (*write_file_header)(j_compress_ptr cinfo);
  void (*write_frame_header)(j_compress_ptr cinfo);
  void (*write_other_parts[3])(j_compress_ptr cinfo);
  void (*write_marker_header)(j_compress_ptr cinfo, int marker, unsigned bytes);
  void (*write_marker_byte)(j_compress_ptr cinfo, int byte);
  unsigned last_restart_interval;
};

// All of the master, in a version whose shared part has kFlags integers after its methods.
template <size_t kFlags>
struct WholeMaster {
  struct {
    void (*passes[3])(j_compress_ptr cinfo);
    int flags[kFlags];
  } shared;
  int pass_type, pass_number, total_passes, scan_number;
  const char* version;  // such as "libjpeg-turbo version 2.1.5 (build 20230203)"
};

inline Fdct& FdctOf(j_compress_ptr cinfo) { return *reinterpret_cast<Fdct*>(cinfo->fdct); }
inline Master& MasterOf(j_compress_ptr cinfo) { return *reinterpret_cast<Master*>(cinfo->master); }
inline CoefficientController& ControllerOf(j_compress_ptr cinfo) {
  return *reinterpret_cast<CoefficientController*>(cinfo->coef);
}
inline MainController& MainControllerOf(j_compress_ptr cinfo) {
  return *reinterpret_cast<MainController*>(cinfo->main);
}
inline MarkerWriter& MarkerWriterOf(j_compress_ptr cinfo) {
  return *reinterpret_cast<MarkerWriter*>(cinfo->marker);
}
inline EntropyEncoder& EntropyOf(j_compress_ptr cinfo) {
  return *reinterpret_cast<EntropyEncoder*>(cinfo->entropy);
}

// Does not return, unless the caller's error_exit breaks libjpeg's rules.
inline void Raise(j_compress_ptr cinfo, int code, int parameter = 0) {
  cinfo->err->msg_code = code;
  cinfo->err->msg_parm.i[0] = parameter;
  cinfo->err->error_exit(reinterpret_cast<j_common_ptr>(cinfo));
}

// What libjpeg says when one of its own functions is asked to change a parameter too late.
inline void RaiseLateChange(j_compress_ptr cinfo) {
  Raise(cinfo, JERR_BAD_STATE, cinfo->global_state);
}

template <class T>
T* AllocateForImage(j_compress_ptr cinfo, size_t count) {
  // Small objects share a call of malloc.
  const size_t bytes = count * sizeof(T);
  const auto allocate = bytes < 4096 ? cinfo->mem->alloc_small : cinfo->mem->alloc_large;
  return static_cast<T*>(allocate(reinterpret_cast<j_common_ptr>(cinfo), JPOOL_IMAGE, bytes));
}

}  // namespace exactdct::JPEG_ABI::libjpeg

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_LIBJPEG_INTERNALS_H_
