#include "runtime/exactjpeg/frame.h"

#include <algorithm>
#include <array>

#include "runtime/exactjpeg/compressor.h"

namespace exactjpeg {
namespace {

// Maps 16 to 0 and kTop to 255. Everything fits 16 bits, so compilers vectorise the division.
template <uint8_t kTop, uint16_t kRounding>
void ExpandRange(const uint8_t* in, size_t count, uint8_t* out) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const uint8_t above_floor = in[i] > 16 ? in[i] : 16;
    const uint8_t clamped = above_floor < kTop ? above_floor : kTop;
    const auto scaled = static_cast<uint16_t>((clamped - 16) * 255 + kRounding);
    out[i] = static_cast<uint8_t>(scaled / (kTop - 16));
  }
}

// Row `y` of a plane, in JPEG's full range. Rows below the last repeat it.
void CopyRow(const Video& video, const Bytes& frame, size_t plane_index, size_t y, uint8_t* out) {
  const Plane& plane = video.planes[plane_index];
  const uint8_t* in = &frame[plane.offset + std::min(y, plane.height - 1) * plane.width];
  if (video.full_range) {
    std::copy_n(in, plane.width, out);
  } else if (plane_index == 0) {
    ExpandRange<235, 109>(in, plane.width, out);  // round((Y - 16) * 255 / 219)
  } else {
    ExpandRange<240, 223>(in, plane.width, out);  // 128 + round((C - 128) * 255 / 224)
  }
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

// Passes one MCU row at a time through a buffer that stays in cache, padded to whole blocks.
void WritePlanes(const Video& video, const Bytes& frame, Compressor& compressor) {
  const jpeg_compress_struct& parameters = compressor.parameters();
  const auto components = static_cast<size_t>(parameters.num_components);
  const size_t stride = parameters.comp_info[0].width_in_blocks * size_t{DCTSIZE};
  const size_t most_rows = DCTSIZE * static_cast<size_t>(parameters.max_v_samp_factor);
  Bytes buffer(components * most_rows * stride);
  std::array<std::array<JSAMPROW, size_t{MAX_SAMP_FACTOR} * DCTSIZE>, 3> rows = {};
  std::array<JSAMPARRAY, 3> planes = {rows[0].data(), rows[1].data(), rows[2].data()};

  for (size_t mcu_row = 0; mcu_row < parameters.total_iMCU_rows; ++mcu_row) {
    for (size_t index = 0; index < components; ++index) {
      const jpeg_component_info& component = parameters.comp_info[index];
      const size_t count = DCTSIZE * static_cast<size_t>(component.v_samp_factor);
      const size_t width = video.planes[index].width;
      for (size_t y = 0; y < count; ++y) {
        uint8_t* row = rows[index][y] = &buffer[(index * most_rows + y) * stride];
        CopyRow(video, frame, index, mcu_row * count + y, row);
        std::fill(row + width, row + component.width_in_blocks * size_t{DCTSIZE}, row[width - 1]);
      }
    }
    compressor.WriteRawMcuRow(planes.data());
  }
}

// For another sampling, or smoothing: repeats chroma to full size, for libjpeg to sample anew.
void WriteInterleaved(const Video& video, const Bytes& frame, Compressor& compressor) {
  const Picture& picture = video.picture;
  const size_t components = picture.components();
  Bytes plane_row(picture.width);
  Bytes row(picture.row_size());
  for (size_t y = 0; y < picture.height; ++y) {
    for (size_t index = 0; index < components; ++index) {
      const Sampling step = index == 0 ? Sampling{} : *picture.luma_sampling;
      CopyRow(video, frame, index, y >> (step.vertical - 1), plane_row.data());
      for (size_t x = 0; x < picture.width; ++x) {
        row[x * components + index] = plane_row[x >> (step.horizontal - 1)];
      }
    }
    compressor.WriteRows(row.data(), 1);
  }
}

}  // namespace

void EncodeFrame(const Switches& switches, const Video& video, const Bytes& frame, Bytes& jpeg) {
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
