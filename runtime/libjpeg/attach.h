// Puts as many of our stages as it can into a libjpeg that has started a picture: those of
// takeover/, or else only the DCT of hook/.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_ATTACH_H_
#define EXACTDCT_RUNTIME_LIBJPEG_ATTACH_H_

#include "runtime/libjpeg/hook/hook.h"

namespace exactdct::JPEG_ABI {

// Each pointer may be null.
struct AttachRequest {
  const exactdct_options* options = nullptr;
  Listener listener = nullptr;
  const jvirt_barray_ptr* arrays = nullptr;  // that jpeg_write_coefficients was given
  bool web = false;                          // for EXACTDCT_MODE=web
  bool writes_all_tables = true;             // as jpeg_start_compress was told
};

// On failure `cinfo` is untouched.
exactdct_status Attach(j_compress_ptr cinfo, const AttachRequest& request);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_ATTACH_H_
