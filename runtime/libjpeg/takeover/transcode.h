// The hook after jpeg_write_coefficients. A caller may fill its arrays until jpeg_finish_compress,
// as jpegtran does, so we wait for libjpeg's first pass.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TRANSCODE_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TRANSCODE_H_

#include <array>

#include "runtime/encoder/frame.h"
#include "runtime/libjpeg/hook/hook.h"

namespace exactdct::JPEG_ABI {

// The arrays that jpeg_write_coefficients was given.
struct CoefficientArrays {
  Coefficients ImcuRow(j_compress_ptr cinfo, const Frame& frame, size_t imcu_row) const;

  std::array<jvirt_barray_ptr, kMaxComponents> of_component;
};

// For those who are not given the arrays of libjpeg's coefficient controller. After
// jpeg_start_compress, it is only for 8 bits, and spoils the controller's first pass.
CoefficientArrays FindArrays(j_compress_ptr cinfo);

// `arrays` is null if the hook did not see that call.
exactdct_status AwaitCoefficients(j_compress_ptr cinfo, const exactdct_options& options,
                                  Listener listener, WebOutcome web,
                                  const jvirt_barray_ptr* arrays);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_TRANSCODE_H_
