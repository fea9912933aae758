#include "runtime/encoder/settings/config.h"

#include <algorithm>
#include <iterator>

#include "runtime/encoder/settings/checks.h"
#include "runtime/encoder/settings/scripts.h"

namespace exactdct {
namespace {

struct LumaSampling {
  size_t h_samp, v_samp;
};

// Those of luma, or of the first component of a file that has none.
LumaSampling LumaSamplingOf(const exactdct_encode_settings& settings, const EncoderConfig& config) {
  const ColourSpace from = SpaceOf(settings.format), to = config.frame.space;
  switch (to == ColourSpace::kGrey ? EXACTDCT_SAMPLING_444 : settings.sampling) {
    case EXACTDCT_SAMPLING_420:
      return {2, 2};
    case EXACTDCT_SAMPLING_422:
      return {2, 1};
    case EXACTDCT_SAMPLING_440:
      return {1, 2};
    case EXACTDCT_SAMPLING_411:
      return {4, 1};
    case EXACTDCT_SAMPLING_444:
      return {1, 1};
    default:
      if (from == ColourSpace::kYcbcr) {
        return {config.format.chroma_h_expand, config.format.chroma_v_expand};
      }
      return to == ColourSpace::kYcbcr || to == ColourSpace::kYcck ? LumaSampling{2, 2}
                                                                   : LumaSampling{1, 1};
  }
}

std::optional<ColourSpace> SpaceOfFile(const exactdct_encode_settings& settings) {
  const ColourSpace from = SpaceOf(settings.format);
  const bool has_ink = from == ColourSpace::kCmyk || from == ColourSpace::kYcck;
  const bool grey = from == ColourSpace::kGrey || settings.sampling == EXACTDCT_SAMPLING_GREY;
  if (settings.colour_space == EXACTDCT_COLOUR_DEFAULT && !has_ink) {
    return grey ? ColourSpace::kGrey : ColourSpace::kYcbcr;
  }
  if (grey) return std::nullopt;
  if (settings.colour_space == EXACTDCT_COLOUR_DEFAULT) return from;
  if (settings.colour_space == EXACTDCT_COLOUR_YCCK && has_ink) return ColourSpace::kYcck;
  if (settings.colour_space == EXACTDCT_COLOUR_RGB && from == ColourSpace::kRgb) return from;
  return std::nullopt;
}

// As jpeg_set_colorspace: Cb and Cr have the second tables, and K is treated as luma is.
void SetUsualComponents(LumaSampling factors, Frame& frame) {
  const bool has_chroma = frame.space == ColourSpace::kYcbcr || frame.space == ColourSpace::kYcck;
  const bool has_ink = frame.space == ColourSpace::kCmyk || frame.space == ColourSpace::kYcck;
  frame.count = frame.space == ColourSpace::kGrey ? 1 : has_ink ? 4 : 3;
  const size_t table = has_chroma ? 1 : 0;
  const Component first = {factors.h_samp, factors.v_samp, 0, 0, 0, nullptr};
  const Component other = {1, 1, table, table, table, nullptr};
  frame.components = {first, other, other, has_chroma ? first : other};
}

QuantTable TableFrom(const uint16_t* divisors) {
  QuantTable table;
  std::copy_n(divisors, table.size(), table.begin());
  return table;
}

exactdct_status ConfigureComponents(const exactdct_component* components, EncoderConfig& config) {
  for (size_t i = 0; i < config.frame.count; ++i) {
    const auto [h_samp, v_samp, table, divisors] = components[i];
    if (!Within(h_samp, 1, 4) || !Within(v_samp, 1, 4)) return EXACTDCT_ERROR_SAMPLING_FACTORS;
    if (!Within(table, 0, kQuantTables - 1)) return EXACTDCT_ERROR_TABLE_NUMBER;
    Component& component = config.frame.components[i];
    component.h_samp = static_cast<size_t>(h_samp);
    component.v_samp = static_cast<size_t>(v_samp);
    component.quant_table = static_cast<size_t>(table);
    if (divisors == nullptr) continue;
    std::optional<QuantTable>& given = config.given[component.quant_table];
    if (given && *given != TableFrom(divisors)) return EXACTDCT_ERROR_TABLE_NUMBER;
    given = TableFrom(divisors);
  }
  for (const Component& component : config.frame.Components()) {
    const size_t table = component.quant_table;
    if (table > 1 && !config.given[table]) return EXACTDCT_ERROR_TABLE_NUMBER;
  }
  return EXACTDCT_OK;
}

exactdct_status ConfigureTables(const exactdct_encode_settings& settings, EncoderConfig& config) {
  config.family = settings.compact != 0 ? TableFamily::kCompact
                  : settings.web != 0   ? TableFamily::kWeb
                                        : TableFamily::kStandard;
  config.force_baseline = settings.force_baseline != 0;
  if (settings.luma_table != nullptr) config.given[0] = TableFrom(settings.luma_table);
  if (settings.chroma_table != nullptr) config.given[1] = TableFrom(settings.chroma_table);
  if (settings.components != nullptr) {
    if (const exactdct_status status = ConfigureComponents(settings.components, config)) {
      return status;
    }
  }
  const bool has_given = config.given != decltype(config.given){};
  const bool must_be_ours = settings.compact != 0 || settings.max_size != 0;
  return has_given && must_be_ours ? EXACTDCT_ERROR_TABLE_CONFLICT : EXACTDCT_OK;
}

exactdct_status ConfigureScans(const exactdct_encode_settings& settings, const Memory& memory,
                               Frame& frame) {
  bool progressive = settings.progressive != 0 || (settings.web != 0 && settings.optimise == 0);
  if (settings.scan_count != 0) {
    const std::span script(settings.scans, settings.scan_count);
    if (!IsScript(script, frame.count, settings.precision)) return EXACTDCT_ERROR_SCANS;
    Scan* const scans = memory.New<Scan>(script.size());
    if (scans == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
    std::transform(script.begin(), script.end(), scans, ScanOf);
    frame.scans = {scans, script.size()};
    progressive = IsProgressive(script[0]);
  } else {
    frame.scans = !progressive        ? OneScan(frame)
                  : settings.web != 0 ? ShortProgression(frame)
                                      : UsualProgression(frame);
  }
  const bool optimised = settings.optimise != 0 || settings.web != 0 || settings.precision == 12;
  frame.mode = progressive ? Mode::kProgressive : optimised ? Mode::kOptimised : Mode::kSequential;
  const auto fits = [&](const Scan& scan) { return frame.FitsAnMcu(scan); };
  return std::all_of(frame.scans.begin(), frame.scans.end(), fits) ? EXACTDCT_OK
                                                                   : EXACTDCT_ERROR_MCU_SIZE;
}

exactdct_status ConfigureOptions(const exactdct_encode_settings& settings,
                                 exactdct_options& options) {
  if (const exactdct_status status = ReadOptions(settings.options, &options)) return status;
  options.sample_type = settings.precision == 8 ? EXACTDCT_SAMPLE_U8 : EXACTDCT_SAMPLE_U16;
  options.sample_bits = settings.precision;
  if (settings.dead_zone != 0 || settings.web != 0) options.dead_zone = 1;
  const Kernel* const kernel = ChooseKernel(options.target);
  if (kernel == nullptr) return EXACTDCT_ERROR_TARGET;
  // This name outlives the caller's string.
  options.target = kTargetNames[static_cast<size_t>(kernel->target)];
  return EXACTDCT_OK;
}

}  // namespace

TableLadder EncoderConfig::Ladder() const {
  return {family, frame.Covered(&Component::h_samp), frame.Covered(&Component::v_samp),
          force_baseline ? 8 : options.sample_bits};
}

exactdct_status EncoderConfig::MakePlans(const QuantTables& ours, Plans& plans) const {
  for (size_t table = 0; table < kQuantTables; ++table) {
    bool is_checked = given[table].has_value();  // even if no component has it
    for (const Component& component : frame.Components()) {
      is_checked |= component.quant_table == table;
    }
    if (!is_checked) continue;
    const QuantTable divisors = given[table].value_or(table == 0 ? ours.luma : ours.chroma);
    const exactdct_status status =
        InitPlan(Output::kZigzag, divisors.data(), nullptr, options, &plans.by_table[table]);
    if (status != EXACTDCT_OK) return status;
  }
  if (SharpensChroma()) {
    plans.sharpened_chroma = SharpenedChroma(ours.chroma, Ladder().luma_h, Ladder().luma_v);
  }
  if (overshoots) plans.overshooter.Init(plans.by_table[frame.components[0].quant_table]);
  return EXACTDCT_OK;
}

// Chroma that comes halved is left as it is given.
bool EncoderConfig::SharpensChroma() const {
  return family == TableFamily::kWeb && !given[1] && format.chroma_h_expand == 1 &&
         frame.HasHalvedChroma();
}

Frame EncoderConfig::FrameWith(const Plans& plans) const {
  Frame planned = frame;
  for (Component& component : planned.components) {
    component.plan = &plans.by_table[component.quant_table];
  }
  if (SharpensChroma()) {
    planned.components[1].stated_divisors = planned.components[2].stated_divisors =
        &plans.sharpened_chroma;
  }
  if (overshoots) planned.overshooter = &plans.overshooter;
  return planned;
}

EncoderConfig EncoderConfig::WithFullChroma() const {
  EncoderConfig full = *this;
  full.frame.components[0].h_samp = full.frame.components[0].v_samp = 1;
  if (frame.scans.data() == ShortProgression(frame).data()) {
    full.frame.scans = ShortProgression(full.frame);
  }
  return full;
}

exactdct_status MakeConfig(const exactdct_encode_settings& settings, const Memory& memory,
                           EncoderConfig* config) {
  const std::optional<ColourSpace> space = SpaceOfFile(settings);
  if (!space) return EXACTDCT_ERROR_COLOUR_SPACE;
  *config = {};
  config->format = FormatOf(settings);
  config->threads = settings.threads;
  config->widens_chroma = settings.web != 0 && SpaceOf(settings.format) == ColourSpace::kRgb &&
                          space == ColourSpace::kYcbcr && settings.components == nullptr &&
                          settings.sampling == EXACTDCT_SAMPLING_DEFAULT;
  config->overshoots =
      settings.web != 0 && (space == ColourSpace::kYcbcr || space == ColourSpace::kGrey);
  Frame& frame = config->frame;
  frame.width = settings.width;
  frame.height = settings.height;
  frame.space = *space;
  frame.restart_mcus = static_cast<size_t>(settings.restart_mcus);
  frame.restart_rows = static_cast<size_t>(settings.restart_rows);
  SetUsualComponents(LumaSamplingOf(settings, *config), frame);
  if (const exactdct_status status = ConfigureTables(settings, *config)) return status;
  if (const exactdct_status status = ConfigureScans(settings, memory, frame)) return status;
  return ConfigureOptions(settings, config->options);
}

}  // namespace exactdct
