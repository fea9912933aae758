#include "runtime/encoder/settings/checks.h"

#include <cstring>
#include <span>

#include "runtime/encoder/pixels/pixel_format.h"

namespace exactdct {
namespace {

constexpr size_t kLongestSide = 65500;  // libjpeg's limit, and so that of most decoders

exactdct_status CheckMetadata(const exactdct_encode_settings& s) {
  if (!Within(s.density_unit, 0, 2) || !Within(s.density_x, 1, UINT16_MAX) ||
      !Within(s.density_y, 1, UINT16_MAX)) {
    return EXACTDCT_ERROR_DENSITY;
  }
  if ((s.markers == nullptr && s.marker_count != 0) ||
      (s.icc_profile == nullptr && s.icc_size != 0)) {
    return EXACTDCT_ERROR_NULL_POINTER;
  }
  for (const exactdct_marker& marker : std::span(s.markers, s.marker_count)) {
    if (marker.data == nullptr && marker.size != 0) return EXACTDCT_ERROR_NULL_POINTER;
    const bool known = Within(marker.code, 0xE0, 0xEF) || marker.code == 0xFE;
    if (!known || marker.size > kMaxMarkerBytes) return EXACTDCT_ERROR_MARKER;
  }
  return s.icc_size <= 255 * kIccBytesInMarker ? EXACTDCT_OK : EXACTDCT_ERROR_ICC_SIZE;
}

}  // namespace

exactdct_encode_settings DefaultSettings() {
  exactdct_encode_settings settings = {};
  settings.size = sizeof(settings);
  settings.format = EXACTDCT_PIXELS_RGB;
  settings.precision = 8;
  settings.quality = 75;
  settings.threads = settings.density_x = settings.density_y = 1;
  return settings;
}

bool IsSettingsSize(size_t size) {
  return size == sizeof(exactdct_encode_settings) ||
         size == offsetof(exactdct_encode_settings, max_quality) ||  // 0.3
         size == offsetof(exactdct_encode_settings, matrix);         // 0.2
}

exactdct_status ReadSettings(const exactdct_encode_settings* given,
                             exactdct_encode_settings* settings) {
  if (given == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  if (!IsSettingsSize(given->size)) return EXACTDCT_ERROR_SETTINGS_SIZE;
  *settings = DefaultSettings();
  std::memcpy(settings, given, given->size);
  if (settings->max_quality != 0) settings->quality = settings->max_quality;
  return EXACTDCT_OK;
}

exactdct_status CheckSettings(const exactdct_encode_settings& s) {
  if (!Within(s.width, 1, kLongestSide) || !Within(s.height, 1, kLongestSide)) {
    return EXACTDCT_ERROR_DIMENSIONS;
  }
  if (!IsPixelFormat(s.format)) return EXACTDCT_ERROR_PIXEL_FORMAT;
  if (s.precision != 8 && s.precision != 12) return EXACTDCT_ERROR_PRECISION;
  if (!Within(s.sampling, 0, EXACTDCT_SAMPLING_411)) return EXACTDCT_ERROR_SAMPLING;
  if (!Within(s.colour_space, 0, EXACTDCT_COLOUR_YCCK)) return EXACTDCT_ERROR_COLOUR_SPACE;
  if (!Within(s.matrix, 0, EXACTDCT_MATRIX_BT709)) return EXACTDCT_ERROR_MATRIX;
  if (s.scans == nullptr && s.scan_count != 0) return EXACTDCT_ERROR_NULL_POINTER;
  const bool uses_quality = s.max_size == 0 || s.max_quality != 0;
  if (uses_quality && !Within(s.quality, 1, 100)) return EXACTDCT_ERROR_QUALITY;
  if (!Within(s.restart_mcus, 0, UINT16_MAX) || !Within(s.restart_rows, 0, UINT16_MAX)) {
    return EXACTDCT_ERROR_RESTART;
  }
  return s.threads < 0 ? EXACTDCT_ERROR_THREADS : CheckMetadata(s);
}

}  // namespace exactdct
