#include "runtime/encoder/quant_tables.h"

#include <algorithm>
#include <cstddef>

namespace exactdct {
namespace {

// Tables K.1 and K.2 of ITU-T T.81.
// clang-format off
constexpr QuantTables kStandard = {
    {16, 11, 10, 16,  24,  40,  51,  61,
     12, 12, 14, 19,  26,  58,  60,  55,
     14, 13, 16, 24,  40,  57,  69,  56,
     14, 17, 22, 29,  51,  87,  80,  62,
     18, 22, 37, 56,  68, 109, 103,  77,
     24, 35, 55, 64,  81, 104, 113,  92,
     49, 64, 78, 87, 103, 121, 120, 101,
     72, 92, 95, 98, 112, 100, 103,  99},
    {17, 18, 24, 47,  99,  99,  99,  99,
     18, 21, 26, 66,  99,  99,  99,  99,
     24, 26, 56, 99,  99,  99,  99,  99,
     47, 66, 99, 99,  99,  99,  99,  99,
     99, 99, 99, 99,  99,  99,  99,  99,
     99, 99, 99, 99,  99,  99,  99,  99,
     99, 99, 99, 99,  99,  99,  99,  99,
     99, 99, 99, 99,  99,  99,  99,  99}};
// clang-format on

constexpr int kBaselineLimit = 255;
constexpr int kExtendedLimit = 32767;

// libjpeg's scale for a quality, in per cent.
int Percent(int quality) {
  quality = std::clamp(quality, 1, 100);
  return quality < 50 ? 5000 / quality : 200 - 2 * quality;
}

constexpr int Root(int square) {
  int root = 0;
  while ((root + 1) * (root + 1) <= square) ++root;
  return root;
}

constexpr QuantTable Cone(int centre, int slope) {
  QuantTable table = {};
  for (int i = 0; i < 64; ++i) {
    const int u = i % 8, v = i / 8;
    table[static_cast<size_t>(i)] =
        static_cast<uint16_t>(centre + Root(slope * slope * (u * u + v * v)));
  }
  return table;
}

constexpr QuantTables kCompact = {Cone(10, 8), Cone(12, 7)};

// Equal entries are rounded at slightly different points, so that they change one by one.
QuantTables Scaled(const QuantTables& shape, int scale) {
  QuantTables tables;
  for (size_t i = 0; i < 64; ++i) {
    const int rounding = 1536 + 16 * static_cast<int>(i);
    const auto entry = [&](int base) {
      return static_cast<uint16_t>(std::clamp((base * scale + rounding) >> 12, 1, kBaselineLimit));
    };
    tables.luma[i] = entry(shape.luma[i]);
    tables.chroma[i] = entry(shape.chroma[i]);
  }
  return tables;
}

int ScaleAt(int step) {
  constexpr int kKnots[] = {106496, 24576, 9216, 3584, 1536, 640, 280, 120, 40, 40};
  step = std::clamp(step, 0, kFinestStep);
  return kKnots[step / 256] - (kKnots[step / 256] - kKnots[step / 256 + 1]) * (step % 256) / 256;
}

}  // namespace

QuantTables StandardTables(int quality, bool baseline) {
  const int percent = Percent(quality), limit = baseline ? kBaselineLimit : kExtendedLimit;
  QuantTables tables = kStandard;
  for (QuantTable* table : {&tables.luma, &tables.chroma}) {
    for (uint16_t& entry : *table) {
      entry = static_cast<uint16_t>(std::clamp((entry * percent + 50) / 100, 1, limit));
    }
  }
  return tables;
}

QuantTables CompactTables(int quality, int /*luma_h*/, int /*luma_v*/) {
  return Scaled(kCompact, Percent(quality) * 4096 / 100);
}

QuantTables StandardTablesAt(int step) { return Scaled(kStandard, ScaleAt(step)); }

QuantTables CompactTablesAt(int step, int /*luma_h*/, int /*luma_v*/) {
  return Scaled(kCompact, ScaleAt(step));
}

}  // namespace exactdct
