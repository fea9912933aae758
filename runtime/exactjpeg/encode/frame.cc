#include "runtime/exactjpeg/encode/frame.h"

#include <algorithm>
#include <array>

#include "runtime/exactjpeg/encode/compressor.h"

namespace exactjpeg {
namespace {

size_t Padded(size_t width) { return (width + DCTSIZE - 1) / DCTSIZE * DCTSIZE; }

// Maps 16 to 0 and kTop to 255. To stay in 16-bit lanes, it divides by adding 1 and multiplying by
// a reciprocal that is rounded down, which gives the exact quotient for every sample.
template <uint8_t kTop, uint16_t kRounding>
[[gnu::always_inline]] inline void ExpandRange(const uint8_t* in, size_t count, uint8_t* out) {
  constexpr uint32_t kReciprocal = (1 << 23) / (kTop - 16);
  for (size_t i = 0; i < count; ++i) {
    const uint8_t above_floor = in[i] > 16 ? in[i] : 16;
    const uint8_t clamped = above_floor < kTop ? above_floor : kTop;
    const auto scaled = static_cast<uint16_t>((clamped - 16) * 255 + kRounding + 1);
    out[i] = static_cast<uint8_t>(static_cast<uint16_t>(scaled * kReciprocal >> 16) >> 7);
  }
}

#if defined(__x86_64__) && defined(__GLIBC__)
__attribute__((target_clones("avx2", "default")))
#endif
void ExpandRow(bool is_luma, const uint8_t* in, size_t count, uint8_t* out) {
  if (is_luma) {
    ExpandRange<235, 109>(in, count, out);  // round((Y - 16) * 255 / 219)
  } else {
    ExpandRange<240, 223>(in, count, out);  // 128 + round((C - 128) * 255 / 224)
  }
}

// Row `y` of a plane in JPEG's full range, padded to whole blocks: in place if it already is so,
// and otherwise in `spare`. Rows below the last repeat it.
uint8_t* FullRangeRow(const Video& video, Bytes& frame, size_t index, size_t y, uint8_t* spare) {
  const Plane& plane = video.planes[index];
  uint8_t* row = &frame[plane.offset + std::min(y, plane.height - 1) * plane.width];
  if (!video.full_range) {
    ExpandRow(index == 0, row, plane.width, spare);
  } else if (plane.width == Padded(plane.width)) {
    return row;
  } else {
    std::copy_n(row, plane.width, spare);
  }
  std::fill(spare + plane.width, spare + Padded(plane.width), spare[plane.width - 1]);
  return spare;
}

// Whether the JPEG's components are the planes as they stand.
bool TakesPlanes(const jpeg_compress_struct& parameters, const Picture& picture) {
  if (parameters.smoothing_factor != 0) return false;
  for (int index = 0; index < parameters.num_components && parameters.num_components > 1; ++index) {
    const jpeg_component_info& component = parameters.comp_info[index];
    const Sampling wanted = {component.h_samp_factor, component.v_samp_factor};
    if (wanted != (index == 0 ? *picture.luma_sampling : Sampling{})) return false;
  }
  return true;
}

// Passes one MCU row at a time, so that converted rows stay in cache.
void WritePlanes(const Video& video, Bytes& frame, Compressor& compressor) {
  const jpeg_compress_struct& parameters = compressor.parameters();
  const auto components = static_cast<size_t>(parameters.num_components);
  const size_t stride = Padded(video.picture.width);
  const size_t most_rows = DCTSIZE * static_cast<size_t>(parameters.max_v_samp_factor);
  Bytes buffer(components * most_rows * stride);
  std::array<std::array<JSAMPROW, size_t{MAX_SAMP_FACTOR} * DCTSIZE>, 3> rows = {};
  std::array<JSAMPARRAY, 3> planes = {rows[0].data(), rows[1].data(), rows[2].data()};

  for (size_t mcu_row = 0; mcu_row < parameters.total_iMCU_rows; ++mcu_row) {
    for (size_t index = 0; index < components; ++index) {
      const size_t count = DCTSIZE * static_cast<size_t>(parameters.comp_info[index].v_samp_factor);
      for (size_t y = 0; y < count; ++y) {
        uint8_t* spare = &buffer[(index * most_rows + y) * stride];
        rows[index][y] = FullRangeRow(video, frame, index, mcu_row * count + y, spare);
      }
    }
    compressor.WriteRawMcuRow(planes.data());
  }
}

// For another sampling, or smoothing: repeats chroma to full size, for libjpeg to sample anew.
void WriteInterleaved(const Video& video, Bytes& frame, Compressor& compressor) {
  const Picture& picture = video.picture;
  const size_t components = picture.components();
  Bytes spare(Padded(picture.width));
  Bytes row(picture.row_size());
  for (size_t y = 0; y < picture.height; ++y) {
    for (size_t index = 0; index < components; ++index) {
      const Sampling step = index == 0 ? Sampling{} : *picture.luma_sampling;
      const uint8_t* plane_row =
          FullRangeRow(video, frame, index, y >> (step.vertical - 1), spare.data());
      for (size_t x = 0; x < picture.width; ++x) {
        row[x * components + index] = plane_row[x >> (step.horizontal - 1)];
      }
    }
    compressor.WriteRows(row.data(), 1);
  }
}

}  // namespace

void EncodeFrame(const Switches& switches, const Video& video, Bytes& frame, Bytes& jpeg) {
  jpeg.clear();
  Compressor compressor(switches, video.picture, AppendTo(jpeg));
  const bool raw = TakesPlanes(compressor.parameters(), video.picture);
  compressor.parameters().raw_data_in = raw ? TRUE : FALSE;
  compressor.Start();
  compressor.WriteMetadata();
  (raw ? WritePlanes : WriteInterleaved)(video, frame, compressor);
  compressor.Finish();
}

}  // namespace exactjpeg
