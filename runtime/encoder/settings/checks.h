// The public settings: their checks, and what they mean in the encoder's terms.
#ifndef EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_
#define EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_

#include <array>
#include <cstddef>
#include <span>

#include "exactdct_encode.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/encoder/quant_tables.h"

namespace exactdct {

inline constexpr size_t kMostMarkerBytes = 65533;
inline constexpr size_t kIccBytesInMarker = kMostMarkerBytes - 14;  // after a name and two numbers

struct Sampling {
  size_t components;
  size_t across, down;  // luma's factors
};

exactdct_encode_settings DefaultSettings();
exactdct_status CheckSettings(const exactdct_encode_settings& settings);

// The rest need settings that passed the check.
Sampling SamplingOf(const exactdct_encode_settings& settings);
QuantTables TablesOf(const exactdct_encode_settings& settings);

// Luma's plan, followed by chroma's. Making them checks the tables and the options.
exactdct_status InitPlans(const exactdct_encode_settings& settings,
                          std::span<exactdct_plan, 2> plans);
Frame FrameOf(const exactdct_encode_settings& settings, const exactdct_plan* plans);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_CHECKS_H_
