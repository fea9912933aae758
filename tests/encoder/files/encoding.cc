#include "tests/encoder/files/encoding.h"

#include <algorithm>
#include <sstream>

#include "tests/support/range.h"

namespace support {
namespace {

int SamplingOf(const FileSettings& s) {
  if (s.format == EXACTDCT_PIXELS_GREY) return EXACTDCT_SAMPLING_GREY;
  if (s.sampling != EXACTDCT_SAMPLING_DEFAULT) return s.sampling;
  if (s.colour_space == EXACTDCT_COLOUR_RGB) return EXACTDCT_SAMPLING_444;
  if (s.format == EXACTDCT_PIXELS_YCCK || s.colour_space == EXACTDCT_COLOUR_YCCK) {
    return EXACTDCT_SAMPLING_420;
  }
  if (IsRgb(s.format) || ChromaDown(s.format) == 2) return EXACTDCT_SAMPLING_420;
  return ChromaAcross(s.format) == 2 ? EXACTDCT_SAMPLING_422 : EXACTDCT_SAMPLING_444;
}

// With chroma for every pixel, and in full range. Downsampling gives halved chroma back unchanged.
Image Plain(const FileSettings& s, const Image& image) {
  Image plain = image;
  uint16_t* out = plain.samples.data();
  for (size_t y = 0; y < s.height; ++y) {
    for (size_t i = 0; i < 3 * s.width; ++i) {
      const int sample = image.Sample(s.format, i / 3, y, i % 3);
      const bool is_chroma = i % 3 != 0 && !IsRgb(s.format) && s.format != EXACTDCT_PIXELS_CMYK;
      *out++ = s.limited_range != 0 ? FullRange(sample, s.precision, is_chroma) : sample;
    }
  }
  return plain;
}

void SetTables(const FileSettings& s, Compressor& cinfo) {
  jpeg_set_quality(&cinfo, s.quality, TRUE);
  uint16_t *luma = cinfo.quant_tbl_ptrs[0]->quantval, *chroma = cinfo.quant_tbl_ptrs[1]->quantval;
  if (s.compact != 0) Check(exactdct_encode_compact_tables(s.quality, SamplingOf(s), luma, chroma));
  if (s.luma_table != nullptr) std::copy_n(s.luma_table, 64, luma);
  if (s.chroma_table != nullptr) std::copy_n(s.chroma_table, 64, chroma);
  cinfo.dct_method = JDCT_FLOAT;  // the others would trap on large divisors
}

void SetComponents(const FileSettings& s, Compressor& cinfo) {
  const int sampling = SamplingOf(s);
  const bool both = sampling == EXACTDCT_SAMPLING_420;
  jpeg_component_info* const info = cinfo.comp_info;
  info[0].h_samp_factor = sampling == EXACTDCT_SAMPLING_411           ? 4
                          : both || sampling == EXACTDCT_SAMPLING_422 ? 2
                                                                      : 1;
  info[0].v_samp_factor = both || sampling == EXACTDCT_SAMPLING_440 ? 2 : 1;
  if (cinfo.jpeg_color_space == JCS_YCCK) {
    info[3].h_samp_factor = info[0].h_samp_factor;
    info[3].v_samp_factor = info[0].v_samp_factor;
  }
  for (int i = 0; i < cinfo.num_components && s.components != nullptr; ++i) {
    const auto [across, down, table, divisors] = s.components[i];
    info[i].h_samp_factor = across;
    info[i].v_samp_factor = down;
    info[i].quant_tbl_no = table;
    if (divisors == nullptr) continue;
    JQUANT_TBL*& theirs = cinfo.quant_tbl_ptrs[table];
    theirs = jpeg_alloc_quant_table(reinterpret_cast<j_common_ptr>(&cinfo));
    std::copy_n(divisors, 64, theirs->quantval);
  }
}

void SetScans(const FileSettings& s, Compressor& cinfo) {
  if (s.progressive != 0) jpeg_simple_progression(&cinfo);
  if (s.scan_count == 0) return;
  auto* const scans = static_cast<jpeg_scan_info*>(
      cinfo.mem->alloc_small(reinterpret_cast<j_common_ptr>(&cinfo), JPOOL_PERMANENT,
                             s.scan_count * sizeof(jpeg_scan_info)));
  for (size_t i = 0; i < s.scan_count; ++i) {
    const auto& [count, each, first, last, high, low] = s.scans[i];
    scans[i] = {count, {each[0], each[1], each[2], each[3]}, first, last, high, low};
  }
  cinfo.scan_info = scans;
  cinfo.num_scans = static_cast<int>(s.scan_count);
}

J_COLOR_SPACE SpaceOf(int format) {
  if (HasInk(format)) return format == EXACTDCT_PIXELS_CMYK ? JCS_CMYK : JCS_YCCK;
  return format == EXACTDCT_PIXELS_GREY ? JCS_GRAYSCALE : IsRgb(format) ? JCS_RGB : JCS_YCbCr;
}

template <class Sample, class Write>
void WriteRows(const Image& plain, Compressor& cinfo, Write write) {
  std::vector<Sample> samples(plain.width * cinfo.input_components);
  const size_t each = cinfo.input_components;
  for (size_t y = 0; y < plain.height; ++y) {
    const uint16_t* from = &plain.samples[3 * plain.width * y];
    for (size_t i = 0; i < samples.size(); ++i) {
      samples[i] = static_cast<Sample>(from[i / each * 3 + i % each % 3]);
    }
    Sample* row = samples.data();
    write(&cinfo, &row, 1);
  }
}

size_t RandomBandHeight(Random& random, int kind, size_t height) {
  const int whole = static_cast<int>(height);
  switch (kind) {
    case 0:
      return random.Between(1, height > 100 ? 40 : 3);
    case 1:
      return random.Between(1, whole);
    case 2:
      return 16 * random.Between(1, whole / 16 + 1);
    default:
      return height;
  }
}

}  // namespace

FileSettings Defaults(size_t width, size_t height, FileMode mode) {
  FileSettings settings;
  Check(exactdct_encode_defaults(&settings, sizeof(settings)));
  settings.width = width;
  settings.height = height;
  settings.optimise = mode == kOptimised;
  settings.progressive = mode == kProgressive;
  return settings;
}

std::string Describe(const FileSettings& s) {
  std::ostringstream text;
  text << s.width << "x" << s.height << ", format " << s.format << ", " << s.precision
       << " bits, limited " << s.limited_range << ", sampling " << s.sampling << ", quality "
       << s.quality << ", compact " << s.compact << ", optimise " << s.optimise << ", progressive "
       << s.progressive << ", restarts " << s.restart_mcus << " or " << s.restart_rows << ", "
       << s.threads << " threads, colour space " << s.colour_space << ", dead zone " << s.dead_zone
       << ", " << s.scan_count << " scans" << (s.components != nullptr ? ", own components" : "");
  if (s.options != nullptr) text << ", " << Describe(*s.options);
  return text.str();
}

OwnedEncoder Create(const FileSettings& settings) {
  exactdct_encoder* encoder = nullptr;
  Check(exactdct_encoder_create(&settings, &encoder));
  return {encoder, exactdct_encoder_destroy};
}

exactdct_output WritingTo(Bytes* file) {
  const auto write = [](void* context, const void* data, size_t size) {
    auto& bytes = *static_cast<Bytes*>(context);
    const auto* first = static_cast<const uint8_t*>(data);
    bytes.insert(bytes.end(), first, first + size);
    return 0;
  };
  return {nullptr, 0, write, file, 0};
}

Bytes Encode(const FileSettings& settings, const Image& image) {
  Bytes file;
  exactdct_output output = WritingTo(&file);
  const Band band(image, settings);
  Check(exactdct_encode_rows(Create(settings).get(), &band.pixels, 0, image.height, &output));
  return file;
}

Bytes EncodeAnyhow(const OwnedEncoder& encoder, const FileSettings& settings, const Image& image,
                   Random& random) {
  Bytes file;
  const size_t bound = exactdct_encode_bound(image.width, image.height, &settings);
  const Guarded buffer(bound);
  exactdct_output output =
      random.OneIn(2) ? WritingTo(&file) : exactdct_output{buffer.data(), bound, nullptr, {}, 0};
  const int kind = settings.max_size != 0 ? -1 : random.Between(0, 4);
  const Placement placement = {
      static_cast<Placement::Gaps>(random.Between(0, image.height > 100 ? 1 : 2)), random.OneIn(3),
      !random.OneIn(3)};
  for (size_t first = 0, rows = 0; first < image.height; first += rows) {
    rows = std::min(RandomBandHeight(random, kind, image.height), image.height - first);
    const Band band(image, settings, first, rows, placement);  // unmapped after its call
    Check(exactdct_encode_rows(encoder.get(), &band.pixels, first, rows, &output));
    if (output.write != nullptr && output.size != file.size()) {
      throw std::runtime_error("the output's size is not what was written");
    }
  }
  return output.write != nullptr ? file : Bytes(buffer.data(), buffer.data() + output.size);
}

bool HasDensity(const FileSettings& s) { return s.density_unit != 0 || s.density_x != s.density_y; }

void Configure(const FileSettings& s, Compressor& cinfo) {
  cinfo.SetDefaults(s.width, s.height, SpaceOf(s.format));
  cinfo.data_precision = s.precision;
  if (SamplingOf(s) == EXACTDCT_SAMPLING_GREY) jpeg_set_colorspace(&cinfo, JCS_GRAYSCALE);
  if (s.colour_space == EXACTDCT_COLOUR_RGB) jpeg_set_colorspace(&cinfo, JCS_RGB);
  if (s.colour_space == EXACTDCT_COLOUR_YCCK) jpeg_set_colorspace(&cinfo, JCS_YCCK);
  if (HasInk(s.format) && HasDensity(s)) cinfo.write_JFIF_header = TRUE;  // as Pillow does
  if (s.bare != 0) cinfo.write_JFIF_header = cinfo.write_Adobe_marker = FALSE;
  SetTables(s, cinfo);
  SetComponents(s, cinfo);
  SetScans(s, cinfo);
  cinfo.optimize_coding = s.optimise != 0;
  cinfo.restart_interval = s.restart_mcus;
  cinfo.restart_in_rows = s.restart_rows;
  cinfo.density_unit = s.density_unit;
  cinfo.X_density = s.density_x;
  cinfo.Y_density = s.density_y;
}

void WriteMarkers(const FileSettings& s, Compressor& cinfo) {
  for (size_t i = 0; i < s.marker_count; ++i) {
    const auto [code, data, size] = s.markers[i];
    jpeg_write_marker(&cinfo, code, static_cast<const JOCTET*>(data), size);
  }
  if (s.icc_size != 0) {
    jpeg_write_icc_profile(&cinfo, static_cast<const JOCTET*>(s.icc_profile), s.icc_size);
  }
}

Bytes Reference(const FileSettings& s, const Image& image, void (*attach)(j_compress_ptr)) {
  const Image plain = Plain(s, image);
#if LIBJPEG_TURBO_VERSION_NUMBER < 3000000
  if (s.precision == 12) {
    exactdct_options scalar = Options();
    scalar.target = "scalar";
    FileSettings simple = s;
    if (s.format != EXACTDCT_PIXELS_GREY && !HasInk(s.format)) {
      simple.format = IsRgb(s.format) ? EXACTDCT_PIXELS_RGB : EXACTDCT_PIXELS_YUV;
    }
    simple.sampling = SamplingOf(s);
    simple.limited_range = 0;
    simple.threads = 1;
    simple.options = &scalar;
    return Encode(simple, plain);
  }
#endif
  Compressor cinfo;
  Configure(s, cinfo);
  jpeg_start_compress(&cinfo, TRUE);
  (attach != nullptr ? attach : s.dead_zone != 0 ? AttachOracleWithDeadZone : AttachOracle)(&cinfo);
  WriteMarkers(s, cinfo);
#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000
  if (s.precision == 12) WriteRows<J12SAMPLE>(plain, cinfo, jpeg12_write_scanlines);
#endif
  if (s.precision == 8) WriteRows<JSAMPLE>(plain, cinfo, jpeg_write_scanlines);
  jpeg_finish_compress(&cinfo);
  return cinfo.file;
}

}  // namespace support
