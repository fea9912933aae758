#include "runtime/encoder/settings/scripts.h"

#include <algorithm>
#include <array>

#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

constexpr Scan All(size_t count, ScanParams params) { return {count, {0, 1, 2, 3}, params}; }
constexpr Scan One(size_t component, ScanParams params) { return {1, {component}, params}; }

template <size_t kCount>
constexpr std::array<Scan, 1> kOneScan = {All(kCount, {0, 63, 0, 0})};

// Every component is treated alike.
template <size_t kCount>
constexpr auto kUsual = [] {
  std::array<Scan, 2 + 4 * kCount> scans{};
  size_t count = 0;
  const auto each = [&](ScanParams params) {
    for (size_t i = 0; i < kCount; ++i) scans[count++] = One(i, params);
  };
  scans[count++] = All(kCount, {0, 0, 0, 1});
  each({1, 5, 0, 2});
  each({6, 63, 0, 2});
  each({1, 63, 2, 1});
  scans[count++] = All(kCount, {0, 0, 1, 0});
  each({1, 63, 1, 0});
  return scans;
}();

constexpr Scan kUsualYcbcr[] = {All(3, {0, 0, 0, 1}),  One(0, {1, 5, 0, 2}),  One(2, {1, 63, 0, 1}),
                                One(1, {1, 63, 0, 1}), One(0, {6, 63, 0, 2}), One(0, {1, 63, 2, 1}),
                                All(3, {0, 0, 1, 0}),  One(2, {1, 63, 1, 0}), One(1, {1, 63, 1, 0}),
                                One(0, {1, 63, 1, 0})};

// Only the first component is split, and refined once.
template <size_t kCount>
constexpr auto kShort = [] {
  std::array<Scan, 3 + kCount> scans = {All(kCount, {0, 0, 0, 0}), One(0, {1, 2, 0, 0}),
                                        One(0, {3, 63, 0, 1})};
  for (size_t i = 1; i < kCount; ++i) scans[2 + i] = One(i, {1, 63, 0, 0});
  scans.back() = One(0, {3, 63, 1, 0});
  return scans;
}();

// At 4:2:0, a scan of luma alone predicts each DC from the block on its left, and not along the Z
// of an MCU. In photographs, that repays the headers of two more scans from about this size on.
constexpr size_t kMinPixelsForSeparateDc = size_t{320} * 320;
constexpr Scan kShortWithSeparateDc[] = {
    One(0, {0, 0, 0, 0}), One(1, {0, 0, 0, 0}), One(2, {0, 0, 0, 0}), kShort<3>[1],
    kShort<3>[2],         kShort<3>[3],         kShort<3>[4],         kShort<3>[5]};

using Scans = std::span<const Scan>;

Scans ByCount(const Frame& frame, Scans one, Scans three, Scans four) {
  return frame.count == 1 ? one : frame.count == 3 ? three : four;
}

// Whether a scan could stand in some script of its kind.
bool IsScan(const exactdct_scan& scan, size_t components, bool progressive, int precision) {
  if (!Within(scan.component_count, 1, kMaxComponents)) return false;
  for (int i = 0, least = 0; i < scan.component_count; least = scan.components[i++] + 1) {
    if (!Within(scan.components[i], least, static_cast<int>(components) - 1)) return false;
  }
  if (!progressive) return scan.first == 0 && scan.last == 63 && scan.high == 0 && scan.low == 0;
  const int most_shift = precision == 8 ? 10 : 13;
  const bool is_band = scan.first == 0 ? scan.last == 0
                                       : scan.component_count == 1 && Within(scan.first, 1, 63) &&
                                             Within(scan.last, scan.first, 63);
  return is_band && Within(scan.high, 0, most_shift) && Within(scan.low, 0, most_shift) &&
         (scan.high == 0 || scan.low == scan.high - 1);
}

}  // namespace

Scans OneScan(const Frame& frame) { return ByCount(frame, kOneScan<1>, kOneScan<3>, kOneScan<4>); }

Scans UsualProgression(const Frame& frame) {
  if (frame.space == ColourSpace::kYcbcr) return kUsualYcbcr;
  return ByCount(frame, kUsual<1>, kUsual<3>, kUsual<4>);
}

Scans ShortProgression(const Frame& frame) {
  if (frame.count == 3 && frame.components[0].v_samp > 1 &&
      frame.width * frame.height >= kMinPixelsForSeparateDc) {
    return kShortWithSeparateDc;
  }
  return ByCount(frame, kShort<1>, kShort<3>, kShort<4>);
}

bool IsProgressive(const exactdct_scan& first) { return first.first != 0 || first.last != 63; }

bool IsScript(std::span<const exactdct_scan> scans, size_t components, int precision) {
  constexpr int kNotCoded = -1;
  using LowestBits = std::array<int, 64>;  // that have been coded, by coefficient
  std::array<LowestBits, kMaxComponents> coded;
  for (LowestBits& lowest : coded) lowest.fill(kNotCoded);
  for (const exactdct_scan& scan : scans) {
    if (!IsScan(scan, components, IsProgressive(scans[0]), precision)) return false;
    for (int i = 0; i < scan.component_count; ++i) {
      LowestBits& lowest = coded[static_cast<size_t>(scan.components[i])];
      if (scan.first != 0 && lowest[0] == kNotCoded) return false;
      for (auto bit = lowest.begin() + scan.first; bit <= lowest.begin() + scan.last; ++bit) {
        if (*bit != (scan.high == 0 ? kNotCoded : scan.high)) return false;
        *bit = scan.low;
      }
    }
  }
  return std::all_of(coded.data(), coded.data() + components,
                     [](const LowestBits& lowest) { return lowest[0] != kNotCoded; });
}

Scan ScanOf(const exactdct_scan& scan) {
  Scan ours = {static_cast<size_t>(scan.component_count),
               {},
               {static_cast<uint8_t>(scan.first), static_cast<uint8_t>(scan.last),
                static_cast<uint8_t>(scan.high), static_cast<uint8_t>(scan.low)}};
  std::copy_n(scan.components, ours.count, ours.components.begin());
  return ours;
}

}  // namespace exactdct
