#include "runtime/exactjpeg/coders/output_spec.h"

#include <algorithm>
#include <string>

#include "runtime/exactjpeg/coders/coder.h"

namespace exactjpeg {
namespace {

constexpr int kUnscaledQuality = 50;

// In a list of qualities or table numbers, the last value stands for all that follow.
int EntryOr(int otherwise, const std::vector<int>& list, size_t index) {
  return list.empty() ? otherwise : list[std::min(index, list.size() - 1)];
}

J_COLOR_SPACE ColourSpaceOf(const Switches& switches, const Picture& picture) {
  const J_COLOR_SPACE from = picture.colour_space;
  if (switches.colour_space && picture.components() == 4) {
    throw Error(picture.name, "is CMYK, which -grayscale and -rgb cannot convert");
  }
  if (switches.colour_space == JCS_RGB && from != JCS_RGB) {
    throw Error("-rgb", "needs RGB input, and " + picture.name + " is " +
                            (from == JCS_GRAYSCALE ? "grey" : "YCbCr"));
  }
  return switches.colour_space.value_or(from == JCS_RGB ? JCS_YCbCr : from);
}

// Empty for the default. Input that is neither JPEG nor video has no subsampling to keep.
std::vector<SampleFactors> SamplingAsked(const Switches& switches, const Picture& picture,
                                         J_COLOR_SPACE space) {
  // A grey file's factors change nothing else in it, and only at 8 bits must they be cjpeg's.
  if (space == JCS_GRAYSCALE &&
      (picture.depth > 8 || (switches.keeps_sampling && picture.components() > 1))) {
    return {};
  }
  if (!switches.keeps_sampling || picture.luma_sampling) return switches.sampling;
  return picture.jpeg_sampling.empty() ? std::vector<SampleFactors>(1) : picture.jpeg_sampling;
}

std::vector<exactdct_component> ComponentsOf(const Switches& switches, const Picture& picture,
                                             J_COLOR_SPACE space) {
  const std::vector<SampleFactors> sampling = SamplingAsked(switches, picture, space);
  if (switches.web && sampling.empty()) return {};
  const bool has_chroma = space == JCS_YCbCr || space == JCS_YCCK;
  std::vector<exactdct_component> components;
  for (size_t index = 0; index < (space == JCS_GRAYSCALE ? 1 : picture.components()); ++index) {
    const bool is_chroma = has_chroma && (index == 1 || index == 2);
    SampleFactors factors;
    if (index < sampling.size()) {
      factors = sampling[index];
    } else if (sampling.empty() && has_chroma && !is_chroma) {
      factors = picture.luma_sampling.value_or(SampleFactors{2, 2});
    }
    const int table = EntryOr(is_chroma ? 1 : 0, switches.table_numbers, index);
    if (table >= std::max(static_cast<int>(switches.tables.size()), 2)) {
      throw Error("-qslots",
                  "table " + std::to_string(table) + " does not exist unless -qtables defines it");
    }
    components.push_back({factors.h_samp, factors.v_samp, table, nullptr});
  }
  return components;
}

// As in cjpeg, whose divisors may pass the 255 of the library's.
Divisors Scaled(const UnscaledTable& table, int quality, bool baseline) {
  const int64_t percent = jpeg_quality_scaling(quality), most = baseline ? UINT8_MAX : INT16_MAX;
  Divisors scaled;
  std::ranges::transform(table, scaled.begin(), [&](int64_t entry) {
    return static_cast<uint16_t>(std::clamp<int64_t>((entry * percent + 50) / 100, 1, most));
  });
  return scaled;
}

std::vector<Divisors> TablesOf(const Switches& switches, const OutputSpec& spec) {
  std::vector<Divisors> tables(std::max<size_t>(switches.tables.size(), 2));
  for (size_t number = 0; number < tables.size(); ++number) {
    const bool is_given = number < switches.tables.size();
    const int quality =
        EntryOr(is_given ? kUnscaledQuality : spec.quality, switches.qualities, number);
    const exactdct::QuantTables ours = spec.compact
                                           ? LadderOf(spec).AtQuality(quality)
                                           : exactdct::StandardTables(quality, switches.baseline);
    tables[number] = is_given      ? Scaled(switches.tables[number], quality, switches.baseline)
                     : number == 0 ? ours.luma
                                   : ours.chroma;
  }
  return tables;
}

// In libjpeg's words, and when it would say them.
void NoteCoarseTables(const OutputSpec& spec) {
  if (spec.scans.empty() ? spec.progressive : spec.scans[0].last != DCTSIZE2 - 1) return;
  for (const exactdct_component& component : spec.components) {
    if (std::ranges::max(spec.tables[static_cast<size_t>(component.table)]) <= UINT8_MAX) continue;
    Note("Caution: quantization tables are too coarse for baseline JPEG");
  }
}

void CheckLibjpegCan(const char* need, const Switches& switches, const Picture& picture) {
  const std::string cause = std::string("cannot go with ") + need;
  if (picture.depth > 8) throw Error("-precision 12", cause);
  if (switches.matrix == EXACTDCT_MATRIX_BT709 && picture.colour_space == JCS_YCbCr) {
    throw Error(
        "-matrix bt709",
        cause + "; FFmpeg converts with -vf scale=in_color_matrix=bt709:out_color_matrix=bt601");
  }
}

std::string ExplainSize(const Switches& switches, const Picture& picture, size_t smallest_jpeg) {
  const bool has_metadata = !picture.metadata.trailer.empty() || !picture.metadata.markers.empty();
  return "does not fit -size " + std::to_string(switches.max_size) + "; its smallest size is " +
         std::to_string(smallest_jpeg + picture.metadata.trailer.size()) + " bytes" +
         (has_metadata && !switches.strip ? ", with metadata that -strip may remove" : "");
}

}  // namespace

void SetScans(const Switches& switches, OutputSpec& spec) {
  spec.web = switches.web;
  spec.optimise = switches.optimize || (switches.web && switches.baseline && !switches.progressive);
  spec.progressive = switches.progressive && switches.scans.empty();
  spec.scans = switches.scans;
}

OutputSpec OutputSpecOf(const Switches& switches, const Picture& picture) {
  const char* const need = NeedsLibjpeg(switches);
  if (need != nullptr) CheckLibjpegCan(need, switches, picture);
  OutputSpec spec;
  spec.colour_space = ColourSpaceOf(switches, picture);
  spec.components = ComponentsOf(switches, picture, spec.colour_space);
  SetScans(switches, spec);
  spec.compact = switches.compact;
  spec.tries_quality = switches.max_size != 0 && !switches.qualities.empty();
  if (switches.web) {
    spec.quality = std::clamp(EntryOr(spec.quality, switches.qualities, 0), 1, 100);
  } else if (switches.max_size == 0 || spec.tries_quality) {
    spec.tables = TablesOf(switches, spec);
    if (need == nullptr && picture.depth == 8) NoteCoarseTables(spec);
  }
  if (switches.max_size != 0) {
    spec.max_size =
        switches.max_size - std::min(picture.metadata.trailer.size(), switches.max_size - 1);
  }

  const J_COLOR_SPACE space = spec.colour_space;
  const OutputTraits output = {.has_jfif = space == JCS_YCbCr || space == JCS_GRAYSCALE,
                               .drops_colour = space == JCS_GRAYSCALE && picture.components() > 1,
                               .icc_profile = switches.icc_profile};
  spec.markers = MarkersFor(output, picture.metadata, picture.name);
  if (space == JCS_RGB || (!output.has_jfif && picture.adobe_inverted)) {
    spec.markers.insert(spec.markers.begin(), AdobeMarker(space == JCS_YCCK));
  }
  if (switches.max_memory > 0) CheckWithLibjpeg(switches, picture, spec);
  return spec;
}

exactdct::TableLadder LadderOf(const OutputSpec& spec) {
  const exactdct_component& luma = spec.components[0];
  const exactdct_component& chroma = spec.components[spec.components.size() > 1 ? 1 : 0];
  return {spec.compact ? exactdct::TableFamily::kCompact : exactdct::TableFamily::kStandard,
          luma.across / chroma.across, luma.down / chroma.down};
}

SizeError::SizeError(const Switches& switches, const Picture& picture, size_t smallest)
    : Error(picture.name, ExplainSize(switches, picture, smallest)), smallest_jpeg(smallest) {}

}  // namespace exactjpeg
