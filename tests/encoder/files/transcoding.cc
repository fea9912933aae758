#include "tests/encoder/files/transcoding.h"

#include <algorithm>
#include <cstring>
#include <span>

namespace support {
namespace {

// What a refinement scan finds hard: long stretches of blocks with old coefficients and no new one,
// and long runs of zeros between the two kinds.
void Fill(Random& random, int precision, std::vector<int16_t>& values) {
  const int limit = 4 << precision;
  int one_in = 1, least = 0, most = 0;
  for (size_t block = 0, left = 0; block < values.size(); block += 64, --left) {
    if (left == 0) {
      left = random.Between(1, 1 << random.Between(0, 9));
      one_in = 1 << random.Between(0, 7);
      most =
          random.OneIn(4) ? 0 : (2 << random.Between(0, random.OneIn(2) ? 2 : precision + 1)) - 1;
      least = random.OneIn(3) ? (most + 1) / 2 : 0;
    }
    values[block] = static_cast<int16_t>(random.OneIn(8) ? (random.OneIn(2) ? -limit : limit - 1)
                                                         : random.Between(-most, most));
    for (int i = random.Between(1, one_in); i < 64 && most != 0; i += random.Between(1, one_in)) {
      const int value = random.Between(2 * least, 2 * most + 1);
      values[block + i] = static_cast<int16_t>(value % 2 == 0 ? value / 2 : -(value / 2));
    }
  }
}

}  // namespace

Spectra::Spectra(const FileSettings& settings, Random& random) : settings_(settings) {
  Compressor cinfo;
  Configure(settings, cinfo);
  const std::span infos(cinfo.comp_info, cinfo.num_components);
  size_t mcu_width = 0;
  for (const jpeg_component_info& info : infos) {
    mcu_width = std::max<size_t>(mcu_width, 8 * info.h_samp_factor);
    mcu_height_ = std::max<size_t>(mcu_height_, 8 * info.v_samp_factor);
  }
  for (const jpeg_component_info& info : infos) {
    BlockPlane& made = components.emplace_back();
    made.across = (settings.width * info.h_samp_factor - 1) / mcu_width + 1;
    made.down = (settings.height * info.v_samp_factor - 1) / mcu_height_ + 1;
    made.rows_in_mcu = info.v_samp_factor;
    made.values.resize(64 * made.across * made.down);
    Fill(random, settings.precision, made.values);
  }
}

Bytes Spectra::FromLibjpeg(const std::function<void(j_compress_ptr)>& attach) const {
  Compressor cinfo;
  const auto common = reinterpret_cast<j_common_ptr>(&cinfo);
  Configure(settings_, cinfo);
#if JPEG_LIB_VERSION >= 70
  cinfo.jpeg_width = cinfo.image_width;
  cinfo.jpeg_height = cinfo.image_height;
  cinfo.min_DCT_h_scaled_size = cinfo.min_DCT_v_scaled_size = DCTSIZE;
#endif
  std::vector<jvirt_barray_ptr> arrays;
  arrays.reserve(components.size());
  for (const auto& [across, down, rows, values] : components) {
    arrays.push_back(cinfo.mem->request_virt_barray(common, JPOOL_IMAGE, TRUE, across,
                                                    (down + rows - 1) / rows * rows, rows));
  }
  jpeg_write_coefficients(&cinfo, arrays.data());
  attach(&cinfo);
  WriteMarkers(settings_, cinfo);
  for (size_t i = 0; i < components.size(); ++i) {
    const auto& [across, down, rows, values] = components[i];
    for (size_t y = 0; y < down; ++y) {
      std::memcpy(*cinfo.mem->access_virt_barray(common, arrays[i], y, 1, TRUE),
                  &values[64 * across * y], across * sizeof(JBLOCK));
    }
  }
  jpeg_finish_compress(&cinfo);
  return cinfo.file;
}

exactdct_status Spectra::Encode(const OwnedEncoder& encoder, Random& random, Bytes* file) const {
  exactdct_output output = WritingTo(file);
  const int most = random.OneIn(2) ? 3 : 9999;
  const bool upside_down = random.OneIn(3);
  for (size_t first = 0, lines = 0; first < settings_.height; first += lines) {
    const size_t mcus = random.Between(1, most);
    lines = std::min(mcus * mcu_height_, settings_.height - first);
    std::deque<Guarded> planes;
    exactdct_coefficients band = {};
    for (size_t i = 0; i < components.size(); ++i) {
      const auto& [across, down, rows_in_mcu, values] = components[i];
      const size_t top = first / mcu_height_ * rows_in_mcu, bytes = across * sizeof(JBLOCK);
      const size_t rows = std::min(mcus * rows_in_mcu, down - top);
      uint8_t* const start = planes.emplace_back(rows * bytes).data();
      for (size_t y = 0; y < rows; ++y) {
        std::memcpy(start + (upside_down ? rows - 1 - y : y) * bytes,
                    &values[64 * across * (top + y)], bytes);
      }
      band.planes[i] = reinterpret_cast<int16_t*>(start + (upside_down ? rows - 1 : 0) * bytes);
      band.strides[i] = upside_down ? -static_cast<ptrdiff_t>(bytes) : 0;
    }
    const exactdct_status status =
        exactdct_encode_coefficients(encoder.get(), &band, first, lines, &output);
    if (status != EXACTDCT_OK) return status;
  }
  return EXACTDCT_OK;
}

}  // namespace support
