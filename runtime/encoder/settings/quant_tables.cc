#include "runtime/encoder/settings/quant_tables.h"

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
constexpr int kLargestSampling = 4;

// libjpeg's scale for a quality, in per cent.
int Percent(int quality) {
  quality = std::clamp(quality, 1, 100);
  return quality < 50 ? 5000 / quality : 200 - 2 * quality;
}

// Fixed point, so that every machine gets the same tables.
using Fixed = int64_t;
constexpr Fixed kOne = 1 << 20;

// The square root of a × b, rounded down, by Newton's method from the arithmetic mean.
Fixed GeometricMean(Fixed a, Fixed b) {
  if (a == 0 || b == 0) return 0;
  Fixed root = (a + b) / 2;
  while (root * root > a * b) root = (root + a * b / root) / 2;
  return root;
}

Fixed Length(Fixed x, Fixed y) { return GeometricMean((x * x + y * y) / kOne, kOne); }

// Tables before they are scaled and rounded.
struct TableShape {
  std::array<Fixed, 64> luma, chroma;
};

TableShape StandardShape() {
  TableShape shape;
  for (size_t i = 0; i < 64; ++i) {
    shape.luma[i] = kStandard.luma[i] * kOne;
    shape.chroma[i] = kStandard.chroma[i] * kOne;
  }
  return shape;
}

// This and the next are the formulas of docs/size.md.
TableShape CompactShape(int luma_h, int luma_v) {
  // A chroma sample that covers fewer pixels matters less.
  const int covered = std::min(luma_h * luma_v, 4);
  TableShape shape;
  for (size_t i = 0; i < 64; ++i) {
    const Fixed u = static_cast<Fixed>(i % 8) * kOne, v = static_cast<Fixed>(i / 8) * kOne;
    const Fixed luma = 11 * kOne + 4 * Length(u, v) + 3 * u * v / (5 * kOne);
    const Fixed chroma = i == 0 ? 13 * kOne : 21 * kOne + 5 * Length(u / luma_h, v / luma_v);
    shape.luma[i] = luma * (20 + covered) / 24;
    shape.chroma[i] = chroma * (16 - covered) / 12;
  }
  return shape;
}

TableShape WebShape(int luma_h, int luma_v) {
  // The squared error of a chroma sample counts once for each pixel that it covers.
  const Fixed weight = GeometricMean(4 * kOne / std::min(luma_h * luma_v, 4), kOne);
  TableShape shape;
  for (size_t i = 0; i < 64; ++i) {
    const Fixed u = static_cast<Fixed>(i % 8) * kOne, v = static_cast<Fixed>(i / 8) * kOne;
    shape.luma[i] = (110 * kOne + 36 * Length(u, v) + 4 * u * v / kOne) / 10;
    const Fixed chroma = i == 0 ? shape.luma[0] : 20 * kOne + 3 * Length(u / luma_h, v / luma_v);
    shape.chroma[i] = chroma * weight / kOne;
  }
  return shape;
}

TableShape ShapeOf(const TableLadder& ladder) {
  if (ladder.family == TableFamily::kStandard) return StandardShape();
  const int luma_h = std::clamp(ladder.luma_h, 1, kLargestSampling);
  const int luma_v = std::clamp(ladder.luma_v, 1, kLargestSampling);
  return (ladder.family == TableFamily::kWeb ? WebShape : CompactShape)(luma_h, luma_v);
}

// libjpeg's scale to the power 7/8, at which a quality looks about as it does with libjpeg's
// tables.
Fixed CompactScale(int quality) {
  const Fixed scale = Percent(quality) * kOne / 100;
  return GeometricMean(scale, GeometricMean(scale, GeometricMean(scale, kOne)));
}

// To the power 13/16, for the same reason: the mean of 7/8 and 3/4.
Fixed WebScale(int quality) {
  const Fixed scale = Percent(quality) * kOne / 100;
  return GeometricMean(CompactScale(quality), GeometricMean(scale, GeometricMean(scale, kOne)));
}

// The knots are spaced so that a photograph grows by a similar factor from each to the next.
Fixed ScaleAt(int step, int precision) {
  using Knots = std::array<Fixed, 9>;
  constexpr Knots kShallow = {28000, 6000, 2250, 875, 375, 156, 68, 29, 11};
  constexpr Knots kDeep = {448000, 64000, 16000, 4500, 1400, 430, 130, 38, 11};
  const Knots& thousandths = precision == 8 ? kShallow : kDeep;
  constexpr int kSpan = kFinestStep / (kShallow.size() - 1);
  step = std::clamp(step, 0, kFinestStep);
  const int span = std::min(step, kFinestStep - 1) / kSpan, past = step - span * kSpan;
  const Fixed from = thousandths[static_cast<size_t>(span)];
  const Fixed to = thousandths[static_cast<size_t>(span) + 1];
  return (from * (kSpan - past) + to * past) * kOne / (1000 * kSpan);
}

// Staggered rounding moves the threshold by up to 1/8, so that equal entries change one by one.
enum class Rounding { kNearest, kStaggered };

QuantTables Scaled(const TableShape& shape, Fixed scale, Rounding rounding, int precision = 8) {
  const Fixed limit = kBaselineLimit << (precision - 8);
  QuantTables tables;
  for (size_t i = 0; i < 64; ++i) {
    const Fixed stagger = rounding == Rounding::kStaggered ? static_cast<Fixed>(i) - 32 : 0;
    const auto entry = [&](Fixed base) {
      const Fixed rounded = (base * scale / kOne + kOne / 2 + stagger * kOne / 256) / kOne;
      return static_cast<uint16_t>(std::clamp<Fixed>(rounded, 1, limit));
    };
    tables.luma[i] = entry(shape.luma[i]);
    tables.chroma[i] = entry(shape.chroma[i]);
  }
  return tables;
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

QuantTables TableLadder::AtQuality(int quality) const {
  if (family == TableFamily::kStandard) return StandardTables(quality, true);
  const Fixed scale = family == TableFamily::kWeb ? WebScale(quality) : CompactScale(quality);
  return Scaled(ShapeOf(*this), scale, Rounding::kNearest);
}

QuantTables TableLadder::AtStep(int step) const {
  return Scaled(ShapeOf(*this), ScaleAt(step, precision), Rounding::kStaggered, precision);
}

QuantTable SharpenedChroma(const QuantTable& table, int luma_h, int luma_v) {
  // 64 (1 + (1 - cos(k pi / 8)) / 5): the gain of the filter (-0.1, 1.2, -0.1) at frequency k.
  constexpr std::array<uint32_t, 8> kGains = {64, 65, 68, 72, 77, 82, 86, 89};
  const bool is_baseline = *std::max_element(table.begin(), table.end()) <= kBaselineLimit;
  QuantTable stated;
  for (size_t i = 0; i < 64; ++i) {
    const uint32_t gain = kGains[luma_h == 2 ? i % 8 : 0] * kGains[luma_v == 2 ? i / 8 : 0];
    const uint32_t divisor = (table[i] * gain + 2048) >> 12;
    stated[i] = static_cast<uint16_t>(
        std::min<uint32_t>(divisor, is_baseline ? kBaselineLimit : kExtendedLimit));
  }
  return stated;
}

}  // namespace exactdct
