#include "runtime/encoder/settings/checks.h"

#include <algorithm>
#include <iterator>

namespace exactdct {
namespace {

constexpr size_t kLongestSide = 65500;  // libjpeg's limit, and so that of most decoders

// By EXACTDCT_SAMPLING_*.
constexpr Sampling kSamplings[] = {{3, 2, 2}, {3, 2, 2}, {3, 2, 1},
                                   {3, 1, 2}, {3, 1, 1}, {1, 1, 1}};
static_assert(std::size(kSamplings) == EXACTDCT_SAMPLING_GREY + 1);

constexpr Scan Dc(size_t count, Band band) { return {count, {0, 1, 2}, band}; }
constexpr Scan Ac(size_t component, Band band) { return {1, {component}, band}; }
constexpr bool kFirst = false, kRefine = true;

constexpr Scan kGrey[] = {Dc(1, {0, 63, kFirst, 0})}, kColour[] = {Dc(3, {0, 63, kFirst, 0})};

// The order of libjpeg's default progression.
constexpr Scan kProgressiveGrey[] = {Dc(1, {0, 0, kFirst, 1}),  Ac(0, {1, 5, kFirst, 2}),
                                     Ac(0, {6, 63, kFirst, 2}), Ac(0, {1, 63, kRefine, 1}),
                                     Dc(1, {0, 0, kRefine, 0}), Ac(0, {1, 63, kRefine, 0})};
constexpr Scan kProgressiveColour[] = {Dc(3, {0, 0, kFirst, 1}),   Ac(0, {1, 5, kFirst, 2}),
                                       Ac(2, {1, 63, kFirst, 1}),  Ac(1, {1, 63, kFirst, 1}),
                                       Ac(0, {6, 63, kFirst, 2}),  Ac(0, {1, 63, kRefine, 1}),
                                       Dc(3, {0, 0, kRefine, 0}),  Ac(2, {1, 63, kRefine, 0}),
                                       Ac(1, {1, 63, kRefine, 0}), Ac(0, {1, 63, kRefine, 0})};

template <class T>
bool Within(T value, int least, int most) {
  return value >= static_cast<T>(least) && value <= static_cast<T>(most);
}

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
    if (!known || marker.size > kMostMarkerBytes) return EXACTDCT_ERROR_MARKER;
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

exactdct_status CheckSettings(const exactdct_encode_settings& s) {
  if (!Within(s.width, 1, kLongestSide) || !Within(s.height, 1, kLongestSide)) {
    return EXACTDCT_ERROR_DIMENSIONS;
  }
  if (!IsPixelFormat(s.format)) return EXACTDCT_ERROR_PIXEL_FORMAT;
  if (s.precision != 8 && s.precision != 12) return EXACTDCT_ERROR_PRECISION;
  if (!Within(s.sampling, 0, EXACTDCT_SAMPLING_GREY)) return EXACTDCT_ERROR_SAMPLING;
  if (s.max_size == 0 && !Within(s.quality, 1, 100)) return EXACTDCT_ERROR_QUALITY;
  if ((s.luma_table != nullptr || s.chroma_table != nullptr) &&
      (s.compact != 0 || s.max_size != 0)) {
    return EXACTDCT_ERROR_TABLE_CONFLICT;
  }
  if (!Within(s.restart_mcus, 0, UINT16_MAX) || !Within(s.restart_rows, 0, UINT16_MAX)) {
    return EXACTDCT_ERROR_RESTART;
  }
  return s.threads < 0 ? EXACTDCT_ERROR_THREADS : CheckMetadata(s);
}

Sampling SamplingOf(const exactdct_encode_settings& settings) {
  const PixelFormat format = FormatOf(settings);
  if (settings.format == EXACTDCT_PIXELS_GREY) return kSamplings[EXACTDCT_SAMPLING_GREY];
  if (settings.sampling == EXACTDCT_SAMPLING_DEFAULT && format.space != ColourSpace::kRgb) {
    return {3, format.chroma_across, format.chroma_down};
  }
  return kSamplings[settings.sampling];
}

QuantTables TablesOf(const exactdct_encode_settings& settings) {
  const Sampling sampling = SamplingOf(settings);
  QuantTables tables = settings.compact != 0
                           ? CompactTables(settings.quality, static_cast<int>(sampling.across),
                                           static_cast<int>(sampling.down))
                           : StandardTables(settings.quality, true);
  if (settings.luma_table != nullptr) std::copy_n(settings.luma_table, 64, tables.luma.begin());
  if (settings.chroma_table != nullptr)
    std::copy_n(settings.chroma_table, 64, tables.chroma.begin());
  return tables;
}

exactdct_status InitPlans(const exactdct_encode_settings& settings,
                          std::span<exactdct_plan, 2> plans) {
  exactdct_options options;
  if (const exactdct_status status = ReadOptions(settings.options, &options)) return status;
  options.sample_type = settings.precision == 8 ? EXACTDCT_SAMPLE_U8 : EXACTDCT_SAMPLE_U16;
  options.sample_bits = settings.precision;
  const QuantTables tables = TablesOf(settings);
  for (size_t i = 0; i < plans.size(); ++i) {
    const uint16_t* divisors = (i == 0 ? tables.luma : tables.chroma).data();
    const exactdct_status status = InitPlan(Output::kZigzag, divisors, nullptr, options, &plans[i]);
    if (status != EXACTDCT_OK) return status;
  }
  return EXACTDCT_OK;
}

Frame FrameOf(const exactdct_encode_settings& settings, const exactdct_plan* plans) {
  const Sampling sampling = SamplingOf(settings);
  const bool progressive = settings.progressive != 0, grey = sampling.components == 1;
  using Scans = std::span<const Scan>;
  const Component chroma = {1, 1, 1, 1, plans + 1};
  return {.width = settings.width,
          .height = settings.height,
          .space = grey ? ColourSpace::kGrey : ColourSpace::kYcbcr,
          .count = sampling.components,
          .components = {{{sampling.across, sampling.down, 0, 0, plans}, chroma, chroma}},
          .scans = progressive ? (grey ? Scans(kProgressiveGrey) : Scans(kProgressiveColour))
                               : (grey ? Scans(kGrey) : Scans(kColour)),
          .progressive = progressive,
          .optimise = settings.optimise != 0 || progressive || settings.precision == 12,
          .restart_mcus = static_cast<size_t>(settings.restart_mcus),
          .restart_rows = static_cast<size_t>(settings.restart_rows)};
}

}  // namespace exactdct
