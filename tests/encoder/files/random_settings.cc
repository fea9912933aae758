#include "tests/encoder/files/random_settings.h"

#include <algorithm>
#include <span>

namespace support {
namespace {

const Bytes& Metadata() {
  static const Bytes bytes = [] {
    Random random(1);
    Bytes made(140000);
    for (uint8_t& byte : made) byte = random.Between(0, 255);
    return made;
  }();
  return bytes;
}

int Sometimes(Random& random, int one_in, int most) {
  return random.OneIn(one_in) ? random.Between(1, most) : 0;
}

// The components, in scans of one or more that code the same band.
void AddGroups(Random& random, int components, exactdct_scan band,
               std::vector<exactdct_scan>& scans) {
  for (int i = 0; i < components; ++i) {
    if (i == 0 || random.OneIn(2)) scans.push_back(band);
    scans.back().components[scans.back().component_count++] = i;
  }
}

}  // namespace

std::vector<exactdct_scan> RandomScript(Random& random, int components, int precision) {
  std::vector<exactdct_scan> scans;
  if (random.OneIn(3)) {
    AddGroups(random, components, {0, {}, 0, 63, 0, 0}, scans);
    std::swap(scans.front(), scans[random.Between(0, static_cast<int>(scans.size()) - 1)]);
    return scans;
  }
  const auto shift = [&] {
    return Sometimes(random, 2, random.OneIn(8) ? precision / 4 * 3 + 4 : 2);
  };
  AddGroups(random, components, {0, {}, 0, 0, 0, shift()}, scans);
  for (int i = 0; i < components; ++i) {
    for (int first = 1, last = 0; first < 64; first = last + 1) {
      last = random.OneIn(2) ? 63 : random.Between(first, std::min(first + 20, 63));
      if (!random.OneIn(12)) scans.push_back({1, {i}, first, last, 0, shift()});
    }
  }
  for (size_t i = 0; i < scans.size(); ++i) {
    exactdct_scan next = scans[i];
    next.high = next.low--;
    if (next.high != 0 && !random.OneIn(12)) scans.push_back(next);
  }
  return scans;
}

RandomSettings::RandomSettings(Random& random, size_t width, size_t height, int given_format)
    : FileSettings(Defaults(width, height, kModes[random.Between(0, 2)])) {
  format = given_format >= 0 ? given_format : random.Between(0, kLastFormat);
  precision = random.OneIn(4) ? 12 : 8;
  limited_range = Sometimes(random, 3, 2);
  // Luma and K leave room in an MCU for no more than 4:2:0.
  sampling = Sometimes(random, 2, HasInk(format) ? EXACTDCT_SAMPLING_444 : EXACTDCT_SAMPLING_411);
  if (HasInk(format) && random.OneIn(2)) colour_space = EXACTDCT_COLOUR_YCCK;
  if (IsRgb(format) && sampling != EXACTDCT_SAMPLING_GREY && random.OneIn(6)) {
    colour_space = EXACTDCT_COLOUR_RGB;
  }
  quality = random.OneIn(4) ? 100 : random.Between(1, 100);
  dead_zone = Sometimes(random, 6, 2);
  for (Divisors& table : tables_) table = RandomDivisors(random);
  if (random.OneIn(8)) luma_table = tables_[0].data();
  if (random.OneIn(8)) chroma_table = tables_[1].data();
  if (random.OneIn(4)) ChooseComponents(random, true);
  if (!luma_table && !chroma_table && !components) compact = Sometimes(random, 6, 2);
  if (random.OneIn(4)) scans_ = RandomScript(random, ComponentCount(), precision);
  scans = scans_.data();
  scan_count = scans_.size();
  restart_mcus = Sometimes(random, 4, 1 << random.Between(0, 12));
  restart_rows = random.OneIn(50) ? 65535 : Sometimes(random, 6, 5);
  if (random.OneIn(4)) ChooseMetadata(random);
}

int RandomSettings::ComponentCount() const {
  if (HasInk(format)) return 4;
  return format == EXACTDCT_PIXELS_GREY || sampling == EXACTDCT_SAMPLING_GREY ? 1 : 3;
}

void RandomSettings::LeaveTablesToTheEncoder() {
  luma_table = chroma_table = nullptr;
  for (exactdct_component& component : std::span(components_, components ? ComponentCount() : 0)) {
    component.table %= 2;
    component.divisors = nullptr;
  }
}

void RandomSettings::ChooseComponents(Random& random, bool whole_ratios) {
  const std::span chosen(components_, ComponentCount());
  for (bool legal = false; !legal;) {
    int blocks = 0, most_across = 1, most_down = 1;
    for (auto& [across, down, table, divisors] : chosen) {
      across = 1 + Sometimes(random, 2, 3);
      down = 1 + Sometimes(random, 2, 3);
      table = random.Between(0, 3);
      divisors = table > 1 || random.OneIn(4) ? tables_[table].data() : nullptr;
      blocks += across * down;
      most_across = std::max(most_across, across);
      most_down = std::max(most_down, down);
    }
    legal =
        (blocks <= 10 || chosen.size() == 1) &&
        std::ranges::all_of(chosen, [&](const exactdct_component& each) {
          return !whole_ratios || (most_across % each.across == 0 && most_down % each.down == 0);
        });
  }
  components = components_;
  compact = 0;
}

void RandomSettings::ChooseMetadata(Random& random) {
  bare = Sometimes(random, 4, 2);
  if (colour_space != EXACTDCT_COLOUR_RGB) {  // whose density libjpeg cannot write
    density_unit = random.Between(0, 2);
    density_x = random.Between(1, 65535);
    density_y = random.Between(1, 65535);
  }
  for (exactdct_marker& marker : markers_) {
    marker.code = random.OneIn(4) ? JPEG_COM : JPEG_APP0 + random.Between(0, 15);
    marker.size = random.OneIn(6) ? 65533 : Sometimes(random, 2, 40000);
    marker.data = marker.size != 0 ? &Metadata()[random.Between(0, 999)] : nullptr;
  }
  markers = markers_;
  marker_count = random.Between(0, 3);
  icc_profile = Metadata().data();
  icc_size = 65519 * Sometimes(random, 2, 2);  // around whole markers
  icc_size += Sometimes(random, 2, 2);
}

}  // namespace support
