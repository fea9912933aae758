// The public settings: their defaults, their released sizes, and the ranges of their fields.
#ifndef EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_
#define EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_

#include <cstddef>

#include "exactdct_encode.h"

namespace exactdct {

inline constexpr size_t kMaxMarkerBytes = 65533;
inline constexpr size_t kIccBytesInMarker = kMaxMarkerBytes - 14;  // after a name and two numbers

exactdct_encode_settings DefaultSettings();

// Whether this or an earlier release has settings of that size.
bool IsSettingsSize(size_t size);

// Fields that the caller's release lacks keep their defaults. A max_quality becomes the quality.
exactdct_status ReadSettings(const exactdct_encode_settings* given,
                             exactdct_encode_settings* settings);

// What depends on the frame is checked as the config is made.
exactdct_status CheckSettings(const exactdct_encode_settings& settings);

template <class T>
bool Within(T value, int least, int most) {
  return value >= static_cast<T>(least) && value <= static_cast<T>(most);
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_
