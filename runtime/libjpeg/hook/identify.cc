#include "runtime/libjpeg/hook/identify.h"

#include <charconv>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

namespace exactdct::JPEG_ABI {
namespace {

// libjpeg has no call that says what it is, but its message table does.
const char* Message(j_compress_ptr cinfo, int code) {
  const jpeg_error_mgr& errors = *cinfo->err;
  if (errors.jpeg_message_table == nullptr || code > errors.last_jpeg_message) return "";
  const char* message = errors.jpeg_message_table[code];
  return message != nullptr ? message : "";
}

bool MessageHas(j_compress_ptr cinfo, int code, const char* text) {
  return std::strstr(Message(cinfo, code), text) != nullptr;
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

// Null unless a master that has just started has this layout. The text is followed only if it comes
// after the counters of a first pass, is no small integer, and is near libjpeg's other texts.
template <size_t kFlags>
const char* VersionText(j_compress_ptr cinfo) {
  libjpeg::WholeMaster<kFlags> master;
  std::memcpy(&master, cinfo->master, sizeof(master));
  constexpr uintptr_t kSmall = 1 << 13, kNear = 1 << 30;
  const auto text = reinterpret_cast<uintptr_t>(master.version);
  const auto other = reinterpret_cast<uintptr_t>(Message(cinfo, JMSG_COPYRIGHT));
  const bool fits = master.pass_type >= 0 && master.pass_type <= 2 && master.pass_number == 0 &&
                    master.total_passes > 0 && master.scan_number == 0 && text > kSmall &&
                    text - other + kNear < 2 * kNear;
  return fits ? master.version : nullptr;
}

// Private members moved in 3.0 and in 3.2, and no test can show what arguments a method takes. So
// only the series whose source we have read are accepted. Their patch releases keep the layout.
bool IsKnownVersion(j_compress_ptr cinfo) {
  constexpr std::pair kOldest(1, 5), kNewest(3, 2);
  const char* found = VersionText<2>(cinfo);
  if (found == nullptr) found = VersionText<3>(cinfo);  // 3.0
  if (found == nullptr) found = VersionText<5>(cinfo);  // 3.2
  constexpr std::string_view kName = "libjpeg-turbo version";
  if (found == nullptr || std::strncmp(found, kName.data(), kName.size()) != 0) return false;
  const char *next = found + kName.size(), *const end = next + std::strlen(next);
  int numbers[3] = {};
  for (int& number : numbers) {
    if (next != end) next = std::from_chars(next + 1, end, number).ptr;
  }
  const auto [major, minor, patch] = numbers;
  const std::pair series(major, patch < 80 ? minor : minor + 1);  // 3.1.90 is a beta of 3.2
  return series >= kOldest && series <= kNewest;
}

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

// 3.1.4, the first release of 2026, is the first that does not.
bool MayDivideByZero(j_compress_ptr cinfo) {
  return std::strcmp(Message(cinfo, JMSG_COPYRIGHT), "Copyright (C) 1991-2026") < 0;
}

exactdct_status CheckAttachable(j_compress_ptr cinfo) {
  if (cinfo->err == nullptr) return EXACTDCT_ERROR_JPEG_STATE;
  if (!IsKnownLibjpeg(cinfo)) return EXACTDCT_ERROR_JPEG_ABI;
  const bool known_depth =
      cinfo->data_precision == 8 || (cinfo->data_precision == 12 && IsVersion3(cinfo));
  if (cinfo->global_state == libjpeg::kWritingCoefficients) {
    if (!known_depth || !IsKnownVersion(cinfo)) return EXACTDCT_ERROR_JPEG_ABI;
    return HasScaling(cinfo) ? EXACTDCT_ERROR_JPEG_SCALING : EXACTDCT_OK;
  }
  if (cinfo->global_state != libjpeg::kScanning && cinfo->global_state != libjpeg::kRawOk) {
    return EXACTDCT_ERROR_JPEG_STATE;
  }
  if (cinfo->next_scanline != 0) return EXACTDCT_ERROR_JPEG_STATE;
  if (!IsKnownVersion(cinfo)) return EXACTDCT_ERROR_JPEG_ABI;
  // The first scan of any DCT mode starts at coefficient 0. In lossless mode Ss is the predictor.
  if (cinfo->Ss != 0) return EXACTDCT_ERROR_JPEG_LOSSLESS;
  if (!known_depth || cinfo->fdct == nullptr) return EXACTDCT_ERROR_JPEG_ABI;
  if (HasScaling(cinfo)) return EXACTDCT_ERROR_JPEG_SCALING;
  // A write that suspended may have encoded blocks without advancing next_scanline.
  const bool unwritten = cinfo->optimize_coding || libjpeg::MasterOf(cinfo).headers_pending;
  return unwritten ? EXACTDCT_OK : EXACTDCT_ERROR_JPEG_STATE;
}

}  // namespace exactdct::JPEG_ABI
