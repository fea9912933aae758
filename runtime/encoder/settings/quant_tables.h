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

enum class TableFamily : uint8_t { kStandard, kCompact, kWeb };  // web's are for the dead zone

inline constexpr int kFinestStep = 2048;

// The tables of one family for one sampling, from the coarsest to the finest.
struct TableLadder {
  // Entries are 1 to 255.
  QuantTables AtQuality(int quality) const;

  // Steps are much finer than qualities, to search for a size on. They run from quality 1, at step
  // 0, to quality 100, all ones, at kFinestStep. No entry ever rises with the step, and the
  // logarithm of a photograph's size is roughly linear in the step.
  QuantTables AtStep(int step) const;

  TableFamily family = TableFamily::kStandard;
  int luma_h = 1, luma_v = 1;  // the luma samples that a chroma sample covers: 1 × 1 for grey
  // Entries at step 0 are 255 for 8 bits. For 12, whose samples are 16 times as large, so are they.
  int precision = 8;
};

// What web's files state for chroma that was quantised by `table`, and that has a sample for each
// luma_h × luma_v pixels, 1 or 2 each way. Larger divisors make a decoder amplify the higher
// frequencies, which its enlarging of chroma then weakens again.
QuantTable SharpenedChroma(const QuantTable& table, int luma_h, int luma_v);

// From this quality up, 4:4:4 is on average smaller than 4:2:0 that looks as good. Luma's table
// does not depend on the sampling, so that the file still grows at the change.
inline constexpr int kWebFullChromaQuality = 82;
// The step at which the ladder reaches that quality.
inline constexpr int kWebFullChromaStep = 993;

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_QUANT_TABLES_H_
