// libjpeg with the exact DCT, for all that the library's encoder lacks.

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "runtime/encoder/size_search.h"
#include "runtime/exactjpeg/coders/compressor.h"

namespace exactjpeg {
namespace {

size_t Padded(size_t width) { return (width + DCTSIZE - 1) / DCTSIZE * DCTSIZE; }

// One plane of a video frame.
struct PlaneView {
  PlaneView(const Picture& picture, const Rows& rows, size_t index)
      : step(index == 0 ? Factors{} : *picture.luma_sampling),
        width((picture.width - 1) / static_cast<size_t>(step.horizontal) + 1),
        height((picture.height - 1) / static_cast<size_t>(step.vertical) + 1),
        samples(static_cast<const uint8_t*>(rows.pixels.planes[index])) {}

  // Rows below the last repeat it.
  const uint8_t* Row(size_t y) const { return samples + std::min(y, height - 1) * width; }

  Factors step;
  size_t width, height;
  const uint8_t* samples;
};

// Whether the JPEG's components are the planes as they stand.
bool TakesPlanes(const jpeg_compress_struct& parameters, const Picture& picture) {
  if (!picture.luma_sampling || parameters.smoothing_factor != 0) return false;
  for (int index = 0; index < parameters.num_components && parameters.num_components > 1; ++index) {
    const jpeg_component_info& component = parameters.comp_info[index];
    const Factors wanted = {component.h_samp_factor, component.v_samp_factor};
    if (wanted != (index == 0 ? *picture.luma_sampling : Factors{})) return false;
  }
  return true;
}

// One MCU row at a time, padded to whole blocks.
void WritePlanes(const Picture& picture, const Rows& frame, Compressor& compressor) {
  const jpeg_compress_struct& parameters = compressor.parameters();
  const auto components = static_cast<size_t>(parameters.num_components);
  const size_t stride = Padded(picture.width);
  const size_t most_rows = DCTSIZE * static_cast<size_t>(parameters.max_v_samp_factor);
  Bytes buffer(components * most_rows * stride);
  std::array<std::array<JSAMPROW, size_t{MAX_SAMP_FACTOR} * DCTSIZE>, 3> rows = {};
  std::array<JSAMPARRAY, 3> planes = {rows[0].data(), rows[1].data(), rows[2].data()};

  for (size_t mcu_row = 0; mcu_row < parameters.total_iMCU_rows; ++mcu_row) {
    for (size_t index = 0; index < components; ++index) {
      const PlaneView plane(picture, frame, index);
      const size_t count = DCTSIZE * static_cast<size_t>(parameters.comp_info[index].v_samp_factor);
      for (size_t y = 0; y < count; ++y) {
        uint8_t* const row = rows[index][y] = &buffer[(index * most_rows + y) * stride];
        std::copy_n(plane.Row(mcu_row * count + y), plane.width, row);
        std::fill(row + plane.width, row + Padded(plane.width), row[plane.width - 1]);
      }
    }
    compressor.WriteRawMcuRow(planes.data());
  }
}

// For another sampling, or smoothing: repeats chroma to full size, for libjpeg to sample anew.
void WriteInterleaved(const Picture& picture, const Rows& frame, Compressor& compressor) {
  const size_t components = picture.components();
  Bytes row(picture.row_size());
  for (size_t y = 0; y < picture.height; ++y) {
    for (size_t index = 0; index < components; ++index) {
      const PlaneView plane(picture, frame, index);
      const uint8_t* samples = plane.Row(y >> (plane.step.vertical - 1));
      for (size_t x = 0; x < picture.width; ++x) {
        row[x * components + index] = samples[x >> (plane.step.horizontal - 1)];
      }
    }
    compressor.WriteRows(row.data(), 1);
  }
}

class LibjpegCoder final : public Coder {
 public:
  LibjpegCoder(const Switches& switches, const Picture& picture, ByteWriter writer)
      : switches_(switches), picture_(picture), writer_(std::move(writer)) {}

  void Encode(const Rows& rows) override {
    if (switches_.max_size != 0) return EncodeWithinSize(rows);
    if (rows.first == 0) Start(DivisorsOf(switches_, picture_), writer_);
    Write(rows);
  }

 private:
  void Start(const Divisors& divisors, const ByteWriter& writer) {
    jpeg_compress_struct& parameters =
        compressor_.emplace(switches_, picture_, divisors, writer).parameters();
    parameters.raw_data_in = TakesPlanes(parameters, picture_) ? TRUE : FALSE;
    compressor_->Start();
  }

  void Write(const Rows& rows) {
    if (compressor_->parameters().raw_data_in != 0) {
      WritePlanes(picture_, rows, *compressor_);
    } else if (picture_.luma_sampling) {
      WriteInterleaved(picture_, rows, *compressor_);
    } else {
      compressor_->WriteRows(static_cast<const uint8_t*>(rows.pixels.planes[0]), rows.count);
    }
    if (rows.first + rows.count == picture_.height) compressor_->Finish();
  }

  void EncodeWithinSize(const Rows& rows) {
    const auto [across, down] = PixelsInChromaSample(switches_, picture_);
    const exactdct::Ladder ladder = {switches_.compact, across, down, picture_.depth};
    const size_t room = RoomOf(switches_, picture_);
    std::optional<exactdct::SizeSearch> search;
    Bytes jpeg, best;
    while (!search || !search->done()) {
      const exactdct::QuantTables tables =
          ladder.At(search ? search->next() : exactdct::SizeSearch::kFirstStep);
      jpeg.clear();
      Start({tables.luma, tables.chroma}, AppendTo(jpeg));
      Write(rows);
      // Only a first try shows how much is metadata.
      if (!search) search.emplace(room, compressor_->marker_bytes());
      search->Report(jpeg.size());
      if (jpeg.size() <= room) best.swap(jpeg);
    }
    if (best.empty()) throw SizeError(switches_, picture_, jpeg.size());
    writer_(best);
  }

  const Switches& switches_;
  const Picture& picture_;
  ByteWriter writer_;
  std::optional<Compressor> compressor_;
};

}  // namespace

std::unique_ptr<Coder> MakeLibjpegCoder(const Switches& switches, const Picture& picture,
                                        ByteWriter writer) {
  return std::make_unique<LibjpegCoder>(switches, picture, std::move(writer));
}

}  // namespace exactjpeg
