// The functions of exactdct_encode.h.
#include <cstdlib>
#include <cstring>

#include "exactdct_encode.h"
#include "runtime/encoder/files/markers.h"
#include "runtime/encoder/files/session.h"
#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

bool IsOutput(const exactdct_output* output) {
  return output != nullptr &&
         (output->write != nullptr || output->buffer != nullptr || output->capacity == 0);
}

// A code has at most 16 bits, and is followed by precision + 2 bits, or one more for DC. A zero, or
// the end of a block, costs less than the coefficient in its place would. Progressive scans spread
// a coefficient's bits but add none, save an end of band in each of a block's AC scans. Stuffing
// may double it all. In each of a block's scans, a restart adds four bytes.
uint64_t MaxScanBytes(const Frame& frame, size_t precision) {
  std::array<size_t, kMaxComponents> scans = {}, bands = {};
  for (const Scan& scan : frame.scans) {
    for (const size_t component : scan.Components()) {
      ++scans[component];
      bands[component] += scan.params.ss != 0 ? 1 : 0;
    }
  }
  const auto most = [](const auto& counts) {
    return *std::max_element(counts.begin(), counts.end());
  };
  const size_t bits = 64 * (18 + precision) + 1 + 16 * most(bands);
  const bool restarts = frame.restart_mcus != 0 || frame.restart_rows != 0;
  const uint64_t block_bytes = DivideUp(2 * bits, 8) + (restarts ? 4 * most(scans) : 0);
  return frame.scans.size() * (kMaxHeaderBytes + 2) +
         block_bytes * frame.BlocksInImcuRow() * frame.ImcuRows();
}

}  // namespace
}  // namespace exactdct

using namespace exactdct;

struct exactdct_encoder : EncoderSession {};

exactdct_status exactdct_encode_defaults(exactdct_encode_settings* settings, size_t size) {
  if (settings == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  if (!IsSettingsSize(size)) return EXACTDCT_ERROR_SETTINGS_SIZE;
  exactdct_encode_settings defaults = DefaultSettings();
  defaults.size = size;
  std::memcpy(settings, &defaults, size);
  return EXACTDCT_OK;
}

exactdct_status exactdct_encoder_create(const exactdct_encode_settings* given,
                                        exactdct_encoder** result) {
  if (result == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings;
  if (const exactdct_status status = ReadSettings(given, &settings)) return status;
  if (const exactdct_status status = CheckSettings(settings)) return status;
  void* bytes = std::malloc(sizeof(exactdct_encoder));
  if (bytes == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  auto* encoder = new (bytes) exactdct_encoder;
  if (const exactdct_status status = encoder->Init(settings)) {
    exactdct_encoder_destroy(encoder);
    return status;
  }
  *result = encoder;
  return EXACTDCT_OK;
}

void exactdct_encoder_destroy(exactdct_encoder* encoder) {
  if (encoder != nullptr) encoder->~exactdct_encoder();
  std::free(encoder);
}

exactdct_status exactdct_encoder_set_quality(exactdct_encoder* encoder, int quality) {
  return encoder != nullptr ? encoder->SetQuality(quality) : EXACTDCT_ERROR_NULL_POINTER;
}

exactdct_status exactdct_encode_rows(exactdct_encoder* encoder, const exactdct_pixels* pixels,
                                     size_t first_row, size_t rows, exactdct_output* output) {
  if (!encoder || !pixels || !IsOutput(output)) return EXACTDCT_ERROR_NULL_POINTER;
  return encoder->Encode(PixelRows{*pixels, first_row, rows}, *output);
}

exactdct_status exactdct_encode_coefficients(exactdct_encoder* encoder,
                                             const exactdct_coefficients* coefficients,
                                             size_t first_row, size_t rows,
                                             exactdct_output* output) {
  if (!encoder || !coefficients || !IsOutput(output)) return EXACTDCT_ERROR_NULL_POINTER;
  return encoder->Encode(CoefficientRows{*coefficients, first_row, rows}, *output);
}

exactdct_status exactdct_encode(const void* pixels, int format, size_t width, size_t height,
                                ptrdiff_t stride, int quality, void* out, size_t capacity,
                                size_t* size) {
  if (size == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings = DefaultSettings();
  settings.width = width;
  settings.height = height;
  settings.format = format;
  settings.quality = quality;
  exactdct_encoder* encoder = nullptr;
  exactdct_output output = {out, capacity, nullptr, nullptr, 0};
  exactdct_status status = exactdct_encoder_create(&settings, &encoder);
  if (status == EXACTDCT_OK) {
    const exactdct_pixels plane = {{pixels}, {stride}};
    status = encoder->planes() == 1 ? exactdct_encode_rows(encoder, &plane, 0, height, &output)
                                    : EXACTDCT_ERROR_PIXEL_FORMAT;
  }
  exactdct_encoder_destroy(encoder);
  *size = output.size;
  return status;
}

size_t exactdct_encode_bound(size_t width, size_t height, const exactdct_encode_settings* given) {
  exactdct_encode_settings settings = DefaultSettings();
  if (given != nullptr && ReadSettings(given, &settings) != EXACTDCT_OK) return 0;
  settings.width = width;
  settings.height = height;
  Heap heap;
  EncoderConfig config;
  Plans plans;
  if (CheckSettings(settings) != EXACTDCT_OK ||
      MakeConfig(settings, heap.memory(), &config) != EXACTDCT_OK ||
      config.MakePlans(config.TablesFor(settings.quality), plans) != EXACTDCT_OK) {
    return 0;
  }
  if (given == nullptr || config.widens_chroma) {
    // 4:4:4 has the most blocks once the picture fills whole MCUs of 4:2:0.
    config = config.WithFullChroma();
    config.frame.width = RoundUp(width, 16);
    config.frame.height = RoundUp(height, 16);
  }
  uint64_t bytes = PreambleBytes(settings, config.frame.space) + 2 +
                   MaxScanBytes(config.frame, static_cast<size_t>(settings.precision));
  if (settings.max_size != 0) bytes = std::min<uint64_t>(bytes, settings.max_size);
  return bytes <= PTRDIFF_MAX ? static_cast<size_t>(bytes) : 0;
}

exactdct_status exactdct_encode_compact_tables(int quality, int sampling, uint16_t luma[64],
                                               uint16_t chroma[64]) {
  if (luma == nullptr || chroma == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings = DefaultSettings();
  settings.width = settings.height = settings.compact = 1;
  settings.quality = quality;
  settings.sampling = sampling;
  if (const exactdct_status status = CheckSettings(settings)) return status;
  exactdct_options any_target = exactdct_default_options();
  any_target.target = "scalar";  // so that $EXACTDCT_TARGET is not asked
  settings.options = &any_target;
  EncoderConfig config;
  if (const exactdct_status status = MakeConfig(settings, {}, &config)) return status;
  const QuantTables tables = config.TablesFor(quality);
  std::copy(tables.luma.begin(), tables.luma.end(), luma);
  std::copy(tables.chroma.begin(), tables.chroma.end(), chroma);
  return EXACTDCT_OK;
}

exactdct_status exactdct_encode_expand_range(uint8_t* samples, size_t count, int is_chroma) {
  if (samples == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  ExpandRange(samples, count, is_chroma != 0);
  return EXACTDCT_OK;
}
