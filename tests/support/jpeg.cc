#include "tests/support/jpeg.h"

#include <algorithm>

#include "tests/oracle/oracle.h"

namespace support {
namespace {

// docs/size.md's rule, on samples less 128.
void Overshoot(std::array<int, 64>& samples, const UINT16* divisors) {
  const auto [least, most] = std::ranges::minmax(samples);
  if (most - least <= 32 || std::count(divisors, divisors + 64, 1) != 0) return;
  const int amount = std::min(divisors[8 * 1 + 3] * 3 / 4, 12);
  const auto whites = std::ranges::count(samples, 127), blacks = std::ranges::count(samples, -128);
  if (whites >= 16 && whites >= blacks) std::ranges::replace(samples, 127, 127 + amount);
  if (blacks >= 16 && blacks > whites) std::ranges::replace(samples, -128, -128 - amount);
}

template <class Sample, bool kDeadZone, bool kOvershoots = false>
void OracleDct(j_compress_ptr cinfo, jpeg_component_info* component, Sample** rows, JBLOCKROW out,
               JDIMENSION first_row, JDIMENSION first_column, JDIMENSION blocks) {
  const UINT16* divisors = cinfo->quant_tbl_ptrs[component->quant_tbl_no]->quantval;
  for (JDIMENSION n = 0; n < blocks; ++n) {
    std::array<int, 64> samples;
    for (int i = 0; i < 64; ++i) {
      samples[i] = rows[first_row + i / 8][first_column + 8 * n + i % 8] -
                   (1 << (cinfo->data_precision - 1));
    }
    if (kOvershoots && component->component_index == 0) Overshoot(samples, divisors);
    const oracle::Spectrum spectrum = oracle::Dct(samples);
    for (size_t i = 0; i < 64; ++i) {
      out[n][i] = static_cast<JCOEF>(oracle::Quantise(spectrum, i, divisors[i], kDeadZone));
    }
  }
}

template <bool kDeadZone>
void Attach(j_compress_ptr cinfo) {
  cinfo->fdct->forward_DCT = OracleDct<JSAMPLE, kDeadZone>;
#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000
  cinfo->fdct->forward_DCT_12 = OracleDct<J12SAMPLE, kDeadZone>;
#endif
}

boolean Grow(j_compress_ptr cinfo, size_t used) {
  Bytes& file = static_cast<Compressor*>(cinfo)->file;
  file.resize(std::max<size_t>(2 * used, 4096));
  cinfo->dest->next_output_byte = file.data() + used;
  cinfo->dest->free_in_buffer = file.size() - used;
  return TRUE;
}

}  // namespace

void AttachOracle(j_compress_ptr cinfo) { Attach<false>(cinfo); }
void AttachOracleWithDeadZone(j_compress_ptr cinfo) { Attach<true>(cinfo); }
void AttachOracleWithOvershoot(j_compress_ptr cinfo) {
  cinfo->fdct->forward_DCT = OracleDct<JSAMPLE, true, true>;
}

Compressor::Compressor() : jpeg_compress_struct(), errors(), destination() {
  err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr cinfo) {
    char message[JMSG_LENGTH_MAX];
    cinfo->err->format_message(cinfo, message);
    throw std::runtime_error(message);
  };
  errors.output_message = [](j_common_ptr) {};  // remarks on coarse tables would flood the log
  jpeg_create_compress(this);
  destination.init_destination = [](j_compress_ptr cinfo) { Grow(cinfo, 0); };
  destination.empty_output_buffer = [](j_compress_ptr cinfo) {
    return Grow(cinfo, static_cast<Compressor*>(cinfo)->file.size());
  };
  destination.term_destination = [](j_compress_ptr cinfo) {
    Bytes& file = static_cast<Compressor*>(cinfo)->file;
    file.resize(cinfo->dest->next_output_byte - file.data());
  };
  dest = &destination;
}

void Compressor::SetDefaults(size_t width, size_t height, J_COLOR_SPACE space) {
  image_width = static_cast<JDIMENSION>(width);
  image_height = static_cast<JDIMENSION>(height);
  in_color_space = space;
  input_components = space == JCS_GRAYSCALE ? 1 : space == JCS_CMYK || space == JCS_YCCK ? 4 : 3;
  jpeg_set_defaults(this);
}

void Compressor::WritePixels(const uint8_t* pixels, size_t stride) {
  while (next_scanline < image_height) {
    auto* row = const_cast<uint8_t*>(pixels + next_scanline * stride);
    jpeg_write_scanlines(this, &row, 1);
  }
  jpeg_finish_compress(this);
}

}  // namespace support
