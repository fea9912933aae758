#include "runtime/exactjpeg/encode/stripes.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace exactjpeg {
namespace {

constexpr size_t kMaxStripeSize = 64 << 20;
constexpr uint8_t kStartOfScan = 0xda;

bool IsStartOfFrame(uint8_t marker) { return marker == 0xc0 || marker == 0xc1 || marker == 0xc9; }

size_t DivideUp(size_t a, size_t b) { return (a + b - 1) / b; }

// Sets the height in the frame header, and returns where the entropy-coded data starts.
size_t PatchHeader(Bytes& jpeg, size_t height) {
  for (size_t at = 2;;) {
    const uint8_t marker = jpeg[at + 1];
    if (IsStartOfFrame(marker)) {
      jpeg[at + 5] = static_cast<uint8_t>(height >> 8);
      jpeg[at + 6] = static_cast<uint8_t>(height);
    }
    at += 2 + jpeg[at + 2] * 256U + jpeg[at + 3];
    if (marker == kStartOfScan) return at;
  }
}

}  // namespace

std::optional<Stripes> PlanStripes(const jpeg_compress_struct& parameters, size_t least_rows) {
  // These look at the whole picture, or at the rows beyond a stripe.
  if (parameters.optimize_coding != 0 || parameters.scan_info != nullptr ||
      parameters.smoothing_factor != 0) {
    return std::nullopt;
  }
  Sampling blocks;  // a lone component has one block in an MCU, whatever its factors
  for (int index = 0; index < parameters.num_components && parameters.num_components > 1; ++index) {
    blocks.horizontal = std::max(blocks.horizontal, parameters.comp_info[index].h_samp_factor);
    blocks.vertical = std::max(blocks.vertical, parameters.comp_info[index].v_samp_factor);
  }
  const size_t mcu_height = DCTSIZE * static_cast<size_t>(blocks.vertical);
  const size_t mcus_in_row =
      DivideUp(parameters.image_width, DCTSIZE * static_cast<size_t>(blocks.horizontal));
  const auto restart_rows = static_cast<size_t>(parameters.restart_in_rows);
  const size_t interval = restart_rows > 0
                              ? std::min<size_t>(restart_rows * mcus_in_row, UINT16_MAX)
                              : parameters.restart_interval;
  if (interval == 0) return std::nullopt;

  const size_t period = std::lcm(interval, mcus_in_row) / mcus_in_row * mcu_height;
  const size_t rows = DivideUp(least_rows, period) * period;
  const size_t row_size = parameters.image_width * static_cast<size_t>(parameters.input_components);
  if (rows >= parameters.image_height || rows * row_size > kMaxStripeSize) return std::nullopt;
  return Stripes{rows, rows / mcu_height * mcus_in_row / interval, parameters.image_height};
}

std::span<const uint8_t> Stripes::Splice(Bytes& jpeg, size_t index) const {
  const size_t data_start = PatchHeader(jpeg, picture_height);
  const bool last = (index + 1) * rows >= picture_height;
  uint8_t* const end = jpeg.data() + jpeg.size();

  // Number the restart markers on from the stripes above. The end marker becomes one too.
  size_t number = index * intervals;
  for (uint8_t* at = jpeg.data() + data_start; at < end; at += 2) {
    at = static_cast<uint8_t*>(std::memchr(at, 0xff, static_cast<size_t>(end - at)));
    if (at[1] == 0 || (at[1] == JPEG_EOI && last)) continue;
    at[1] = static_cast<uint8_t>(JPEG_RST0 + number++ % 8);
  }
  return std::span(jpeg).subspan(index == 0 ? 0 : data_start);
}

}  // namespace exactjpeg
