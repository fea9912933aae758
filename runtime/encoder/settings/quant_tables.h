// The quantisation tables for a quality: the standard's, and our own (docs/size.md).
#ifndef EXACTDCT_RUNTIME_ENCODER_SETTINGS_QUANT_TABLES_H_
#define EXACTDCT_RUNTIME_ENCODER_SETTINGS_QUANT_TABLES_H_

#include <array>
#include <cstdint>

namespace exactdct {

using QuantTable = std::array<uint16_t, 64>;  // in natural order

struct QuantTables {
  QuantTable luma, chroma;

  bool operator==(const QuantTables&) const = default;
};

// What jpeg_set_quality gives. Here and below, an argument out of range is clamped.
QuantTables StandardTables(int quality, bool baseline);

// Entries are 1 to 255. A chroma sample covers luma_h × luma_v luma samples: 1 × 1 for grey.
QuantTables CompactTables(int quality, int luma_h, int luma_v);

// A ladder much finer than the qualities, to search for a size on. It runs from quality 1 with
// entries of at most 255, at step 0, to quality 100, all ones. No entry ever rises with the step,
// and the logarithm of a photograph's size is roughly linear in it. Samples of 12 bits are 16
// times as large, and so are the entries at step 0.
inline constexpr int kFinestStep = 2048;
QuantTables StandardTablesAt(int step, int precision = 8);
QuantTables CompactTablesAt(int step, int luma_h, int luma_v, int precision = 8);

// The same for `web`, whose tables are meant for the dead zone.
QuantTables WebTables(int quality, int luma_h, int luma_v);
QuantTables WebTablesAt(int step, int luma_h, int luma_v, int precision = 8);

// From this quality up, 4:4:4 is on average smaller than 4:2:0 that looks as good. Luma's table
// does not depend on the sampling, so that the file still grows at the change.
inline constexpr int kWebFullChromaQuality = 82;
// The step at which the ladder reaches that quality.
inline constexpr int kWebFullChromaStep = 993;

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_QUANT_TABLES_H_
