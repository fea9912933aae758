#include "runtime/libjpeg/hook/identify.h"

#include <cstring>

namespace exactdct {
namespace {

// libjpeg has no call that gives its version, but its message table holds one.
bool MessageHas(j_compress_ptr cinfo, int code, const char* text) {
  const jpeg_error_mgr& errors = *cinfo->err;
  if (errors.jpeg_message_table == nullptr || code > errors.last_jpeg_message) return false;
  const char* message = errors.jpeg_message_table[code];
  return message != nullptr && std::strstr(message, text) != nullptr;
}

// mozjpeg keeps libjpeg-turbo's name and ABI but gives forward_DCT another argument. The messages
// that it adds come after the last one that all versions share.
bool IsMozjpeg(j_compress_ptr cinfo) {
  for (int code = JWRN_TOO_MUCH_DATA; code <= cinfo->err->last_jpeg_message; ++code) {
    if (MessageHas(cinfo, code, "Bogus parameter")) return true;
  }
  return false;
}

// Before 3.0, a 12-bit build is another ABI under the same name.
bool IsVersion3(j_compress_ptr cinfo) { return MessageHas(cinfo, JERR_BAD_DCT_COEF, "lossless"); }

bool HasScaling(j_compress_ptr cinfo) {
  for (int i = 0; i < cinfo->num_components; ++i) {
    const jpeg_component_info& component = cinfo->comp_info[i];
#if JPEG_LIB_VERSION >= 70
    if (component.DCT_h_scaled_size != DCTSIZE) return true;
    if (component.DCT_v_scaled_size != DCTSIZE) return true;
#else
    if (component.DCT_scaled_size != DCTSIZE) return true;
#endif
  }
  return false;
}

}  // namespace

bool IsKnownLibjpeg(j_compress_ptr cinfo) {
  const char* abi = JPEG_LIB_VERSION >= 80 ? "8d " : JPEG_LIB_VERSION >= 70 ? "7 " : "6b ";
  return cinfo->err != nullptr && MessageHas(cinfo, JMSG_COPYRIGHT, "libjpeg-turbo") &&
         MessageHas(cinfo, JMSG_VERSION, abi) && !IsMozjpeg(cinfo);
}

exactdct_status CheckAttachable(j_compress_ptr cinfo) {
  if (cinfo->err == nullptr) return EXACTDCT_ERROR_JPEG_STATE;
  if (!IsKnownLibjpeg(cinfo)) return EXACTDCT_ERROR_JPEG_ABI;
  const bool known_depth =
      cinfo->data_precision == 8 || (cinfo->data_precision == 12 && IsVersion3(cinfo));
  if (cinfo->global_state == libjpeg::kWritingCoefficients) {
    if (!known_depth) return EXACTDCT_ERROR_JPEG_ABI;
    return HasScaling(cinfo) ? EXACTDCT_ERROR_JPEG_SCALING : EXACTDCT_OK;
  }
  if (cinfo->global_state != libjpeg::kScanning && cinfo->global_state != libjpeg::kRawOk) {
    return EXACTDCT_ERROR_JPEG_STATE;
  }
  // The first scan of any DCT mode starts at coefficient 0. In lossless mode Ss is the predictor.
  if (cinfo->Ss != 0) return EXACTDCT_ERROR_JPEG_LOSSLESS;
  if (!known_depth || cinfo->fdct == nullptr) return EXACTDCT_ERROR_JPEG_ABI;
  if (HasScaling(cinfo)) return EXACTDCT_ERROR_JPEG_SCALING;
  // A write that suspended may have encoded blocks without advancing next_scanline.
  const bool unwritten = cinfo->optimize_coding || libjpeg::MasterOf(cinfo).headers_pending;
  return cinfo->next_scanline == 0 && unwritten ? EXACTDCT_OK : EXACTDCT_ERROR_JPEG_STATE;
}

}  // namespace exactdct
