// The library's encoder, with settings from the switches.

#include <algorithm>
#include <exception>
#include <utility>

#include "runtime/exactjpeg/coders/choices.h"
#include "runtime/exactjpeg/coders/coder.h"

namespace exactjpeg {
namespace {

int FormatOf(const Picture& picture) {
  if (picture.colour_space == JCS_GRAYSCALE) return EXACTDCT_PIXELS_GREY;
  if (picture.colour_space == JCS_RGB) return EXACTDCT_PIXELS_RGB;
  if (!picture.luma_sampling) return EXACTDCT_PIXELS_YUV;
  if (picture.luma_sampling->vertical == 2) return EXACTDCT_PIXELS_YUV420P;
  return picture.luma_sampling->horizontal == 2 ? EXACTDCT_PIXELS_YUV422P : EXACTDCT_PIXELS_YUV444P;
}

int SamplingOf(const Switches& switches, const Picture& picture) {
  if (IsGrey(switches, picture)) return EXACTDCT_SAMPLING_GREY;
  const Factors luma = FactorsOf(switches, picture, 0);
  if (luma.horizontal == 2)
    return luma.vertical == 2 ? EXACTDCT_SAMPLING_420 : EXACTDCT_SAMPLING_422;
  return luma.vertical == 2 ? EXACTDCT_SAMPLING_440 : EXACTDCT_SAMPLING_444;
}

// In libjpeg's words, and when it would say them.
void NoteCoarseTables(const exactdct_encode_settings& settings) {
  const auto is_coarse = [](const uint16_t* table) {
    return *std::max_element(table, table + DCTSIZE2) > UINT8_MAX;
  };
  const bool has_chroma = settings.sampling != EXACTDCT_SAMPLING_GREY;
  if (settings.precision == 8 && settings.progressive == 0 &&
      (is_coarse(settings.luma_table) || (has_chroma && is_coarse(settings.chroma_table)))) {
    Note("Caution: quantization tables are too coarse for baseline JPEG");
  }
}

class LibraryCoder final : public Coder {
 public:
  LibraryCoder(const Switches& switches, const Picture& picture, size_t threads, ByteWriter writer)
      : switches_(switches), picture_(picture), writer_(std::move(writer)) {
    exactdct_encode_settings settings;
    Check(exactdct_encode_defaults(&settings, sizeof(settings)));
    settings.width = picture.width;
    settings.height = picture.height;
    settings.format = FormatOf(picture);
    settings.precision = picture.depth;
    settings.limited_range = picture.limited_range ? 1 : 0;
    settings.sampling = SamplingOf(switches, picture);
    settings.optimise = switches.optimize ? 1 : 0;
    settings.progressive = switches.progressive ? 1 : 0;
    settings.restart_mcus = static_cast<int>(switches.restart_mcus);
    settings.restart_rows = switches.restart_rows;
    settings.threads = static_cast<int>(threads);
    const exactdct_options options = DctOptionsOf(switches);
    settings.options = &options;

    const Divisors divisors = DivisorsOf(switches, picture);
    if (switches.max_size != 0) {
      settings.max_size = RoomOf(switches, picture);
      settings.compact = switches.compact ? 1 : 0;
    } else {
      settings.luma_table = divisors[0].data();
      settings.chroma_table = divisors[1].data();
      NoteCoarseTables(settings);
    }

    settings.density_unit = picture.metadata.density.unit;
    settings.density_x = picture.metadata.density.x;
    settings.density_y = picture.metadata.density.y;
    const Destination destination = {
        .has_jfif = true,
        .drops_colour = picture.components() > 1 && IsGrey(switches, picture),
        .icc_profile = switches.icc_profile};
    const std::vector<Marker> markers = MarkersFor(destination, picture.metadata, picture.name);
    std::vector<exactdct_marker> views;
    views.reserve(markers.size());
    for (const auto& [code, data, offset] : markers)
      views.push_back({code, data.data(), data.size()});
    settings.markers = views.data();
    settings.marker_count = views.size();

    exactdct_encoder* encoder = nullptr;
    Check(exactdct_encoder_create(&settings, &encoder));
    encoder_.reset(encoder);
  }

  void Encode(const Rows& rows) override {
    Check(exactdct_encode_rows(encoder_.get(), &rows.pixels, rows.first, rows.count, &output_));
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

std::unique_ptr<Coder> MakeLibraryCoder(const Switches& switches, const Picture& picture,
                                        size_t threads, ByteWriter writer) {
  return std::make_unique<LibraryCoder>(switches, picture, threads, std::move(writer));
}

}  // namespace exactjpeg
