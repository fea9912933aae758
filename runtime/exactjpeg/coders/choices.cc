#include "runtime/exactjpeg/coders/choices.h"

#include <algorithm>
#include <string>

namespace exactjpeg {
namespace {

constexpr int kDefaultQuality = 75;
constexpr int kUnscaledQuality = 50;

exactdct::QuantTable Scaled(const UnscaledTable& table, int quality, bool baseline) {
  const int64_t percent = jpeg_quality_scaling(quality);
  exactdct::QuantTable scaled;
  std::ranges::transform(table, scaled.begin(), [&](int64_t entry) {
    const int64_t most = baseline ? UINT8_MAX : INT16_MAX;
    return static_cast<uint16_t>(std::clamp<int64_t>((entry * percent + 50) / 100, 1, most));
  });
  return scaled;
}

std::string ExplainSize(const Switches& switches, const Picture& picture, uint64_t smallest_jpeg) {
  size_t metadata = picture.metadata.trailer.size();
  for (const Marker& marker : picture.metadata.markers) metadata += marker.data.size();
  return "does not fit -size " + std::to_string(switches.max_size) + "; its smallest size is " +
         std::to_string(smallest_jpeg + picture.metadata.trailer.size()) + " bytes" +
         (metadata > 0 && !switches.strip ? ", with metadata that -strip may remove" : "");
}

}  // namespace

int EntryOrLast(const std::vector<int>& list, size_t index) {
  return list[std::min(index, list.size() - 1)];
}

bool IsGrey(const Switches& switches, const Picture& picture) {
  return picture.components() == 1 || switches.colour_space == JCS_GRAYSCALE;
}

Factors FactorsOf(const Switches& switches, const Picture& picture, size_t component) {
  if (!switches.sampling.empty()) {
    return component < switches.sampling.size() ? switches.sampling[component] : Factors{};
  }
  const bool has_chroma = !IsGrey(switches, picture) && switches.colour_space != JCS_RGB &&
                          picture.colour_space != JCS_CMYK;
  const bool is_chroma = component == 1 || component == 2;
  return has_chroma && !is_chroma ? picture.luma_sampling.value_or(Factors{2, 2}) : Factors{};
}

Factors PixelsInChromaSample(const Switches& switches, const Picture& picture) {
  if (IsGrey(switches, picture)) return {};
  const Factors luma = FactorsOf(switches, picture, 0), chroma = FactorsOf(switches, picture, 1);
  return {std::max(luma.horizontal / chroma.horizontal, 1),
          std::max(luma.vertical / chroma.vertical, 1)};
}

Divisors DivisorsOf(const Switches& switches, const Picture& picture) {
  const auto quality = [&](size_t number, int otherwise) {
    return switches.qualities.empty() ? otherwise : EntryOrLast(switches.qualities, number);
  };
  const auto built_in = [&](size_t number) {
    const auto [across, down] = PixelsInChromaSample(switches, picture);
    return switches.compact
               ? exactdct::CompactTables(quality(number, kDefaultQuality), across, down)
               : exactdct::StandardTables(quality(number, kDefaultQuality), switches.baseline);
  };
  Divisors divisors = {built_in(0).luma, built_in(1).chroma};
  divisors.resize(std::max(divisors.size(), switches.tables.size()));
  for (size_t number = 0; number < switches.tables.size(); ++number) {
    divisors[number] =
        Scaled(switches.tables[number], quality(number, kUnscaledQuality), switches.baseline);
  }
  return divisors;
}

exactdct_options DctOptionsOf(const Switches& switches) {
  exactdct_options options = exactdct_default_options();
  std::fill_n(options.frs, DCTSIZE2, switches.frs);
  return options;
}

Error DctError(const Picture& picture, exactdct_status status) {
  if (status == EXACTDCT_ERROR_NO_MEMORY) return {picture.name, "out of memory"};
  return {picture.name,
          std::string("cannot use the exact DCT: ") + exactdct_status_message(status)};
}

size_t RoomOf(const Switches& switches, const Picture& picture) {
  return switches.max_size - std::min(picture.metadata.trailer.size(), switches.max_size - 1);
}

SizeError::SizeError(const Switches& switches, const Picture& picture, uint64_t smallest_jpeg)
    : Error(picture.name, ExplainSize(switches, picture, smallest_jpeg)) {}

}  // namespace exactjpeg
