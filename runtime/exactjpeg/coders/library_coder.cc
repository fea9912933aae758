// The library's encoder, with settings from an OutputSpec.

#include <algorithm>
#include <exception>
#include <utility>

#include "runtime/exactjpeg/coders/coder.h"

namespace exactjpeg {
namespace {

int FormatOf(const Picture& picture) {
  if (picture.colour_space == JCS_GRAYSCALE) return EXACTDCT_PIXELS_GREY;
  if (picture.colour_space == JCS_RGB) return EXACTDCT_PIXELS_RGB;
  if (picture.colour_space == JCS_CMYK) return EXACTDCT_PIXELS_CMYK;
  if (picture.colour_space == JCS_YCCK) return EXACTDCT_PIXELS_YCCK;
  if (!picture.luma_sampling) return EXACTDCT_PIXELS_YUV;
  if (picture.luma_sampling->v_samp == 2) return EXACTDCT_PIXELS_YUV420P;
  return picture.luma_sampling->h_samp == 2 ? EXACTDCT_PIXELS_YUV422P : EXACTDCT_PIXELS_YUV444P;
}

class LibraryCoder final : public PictureCoder {
 public:
  LibraryCoder(const Switches& switches, const Picture& picture, const OutputSpec& spec,
               size_t threads, ByteWriter writer)
      : switches_(switches), picture_(picture), writer_(std::move(writer)) {
    exactdct_encode_settings settings;
    Check(exactdct_encode_defaults(&settings, sizeof(settings)));
    settings.width = picture.width;
    settings.height = picture.height;
    settings.format = FormatOf(picture);
    settings.precision = picture.depth;
    settings.limited_range = picture.limited_range ? 1 : 0;
    if (picture.luma_sampling) settings.matrix = switches.matrix.value_or(EXACTDCT_MATRIX_BT601);
    if (spec.colour_space == JCS_GRAYSCALE) settings.sampling = EXACTDCT_SAMPLING_GREY;
    if (spec.colour_space == JCS_RGB) settings.colour_space = EXACTDCT_COLOUR_RGB;
    settings.quality = spec.quality;
    settings.compact = spec.compact && spec.tables.empty() ? 1 : 0;
    settings.web = spec.web ? 1 : 0;
    settings.max_size = spec.max_size;
    settings.force_baseline = switches.baseline ? 1 : 0;
    settings.optimise = spec.optimise ? 1 : 0;
    settings.progressive = spec.progressive ? 1 : 0;
    settings.restart_mcus = static_cast<int>(switches.restart_mcus);
    settings.restart_rows = switches.restart_rows;
    settings.threads = static_cast<int>(threads);
    const exactdct_options options = DctOptionsOf(switches);
    settings.options = &options;

    std::vector<exactdct_component> components = spec.components;
    for (exactdct_component& component : components) {
      if (spec.tables.empty()) break;
      component.divisors = spec.tables[static_cast<size_t>(component.table)].data();
    }
    std::vector<exactdct_marker> markers;
    markers.reserve(spec.markers.size());
    for (const Marker& marker : spec.markers) {
      markers.push_back({marker.code, marker.data.data(), marker.data.size()});
    }
    settings.components = components.empty() ? nullptr : components.data();
    settings.scans = spec.scans.data();
    settings.scan_count = spec.scans.size();
    settings.bare = 1;
    settings.markers = markers.data();
    settings.marker_count = markers.size();

    exactdct_encoder* encoder = nullptr;
    const exactdct_status status = exactdct_encoder_create(&settings, &encoder);
    // libjpeg's message names the entry of a script, or the rule of sampling, that is broken.
    if (status != EXACTDCT_OK) CheckWithLibjpeg(switches, picture, spec);
    Check(status);
    encoder_.reset(encoder);
  }

  void Encode(const RowRange& rows) override {
    Check(exactdct_encode_rows(encoder_.get(), &rows.pixels, rows.first, rows.count, &output_));
  }

  void Encode(const exactdct_coefficients& coefficients) override {
    Check(
        exactdct_encode_coefficients(encoder_.get(), &coefficients, 0, picture_.height, &output_));
  }

 private:
  static int OnWrite(void* context, const void* bytes, size_t size) {
    auto& self = *static_cast<LibraryCoder*>(context);
    try {
      self.writer_({static_cast<const uint8_t*>(bytes), size});
      return 0;
    } catch (...) {
      self.write_error_ = std::current_exception();
      return 1;
    }
  }

  void Check(exactdct_status status) const {
    if (status == EXACTDCT_ERROR_WRITE) std::rethrow_exception(write_error_);
    if (status == EXACTDCT_ERROR_SIZE_LIMIT) throw SizeError(switches_, picture_, output_.size);
    if (status == EXACTDCT_ERROR_COEFFICIENT_RANGE) {
      throw RangeError(picture_.name, exactdct_status_message(status));
    }
    if (status != EXACTDCT_OK) throw DctError(picture_, status);
  }

  const Switches& switches_;
  const Picture& picture_;
  ByteWriter writer_;
  std::exception_ptr write_error_;
  exactdct_output output_ = {nullptr, 0, OnWrite, this, 0};
  std::unique_ptr<exactdct_encoder, void (*)(exactdct_encoder*)> encoder_ = {
      nullptr, exactdct_encoder_destroy};
};

}  // namespace

std::unique_ptr<PictureCoder> MakeCoder(const Switches& switches, const Picture& picture,
                                        const OutputSpec& spec, size_t threads, ByteWriter writer) {
  if (spec.tries_quality) {
    return MakeQualityFirstCoder(switches, picture, spec, threads, std::move(writer));
  }
  if (NeedsLibjpeg(switches) != nullptr) {
    return MakeLibjpegCoder(switches, picture, spec, std::move(writer));
  }
  return std::make_unique<LibraryCoder>(switches, picture, spec, threads, std::move(writer));
}

Error DctError(const Picture& picture, exactdct_status status) {
  if (status == EXACTDCT_ERROR_NO_MEMORY) return {picture.name, "out of memory"};
  if (status == EXACTDCT_ERROR_SAMPLING_FACTORS) return FractionError();
  return {picture.name,
          std::string("cannot use the exact DCT: ") + exactdct_status_message(status)};
}

}  // namespace exactjpeg
