// JPEG, decoded as djpeg would, to be encoded again.

#include <string>

#include "runtime/exactjpeg/readers/jpeg/decoder.h"
#include "runtime/exactjpeg/readers/jpeg/markers.h"
#include "runtime/exactjpeg/readers/samples.h"

namespace exactjpeg {
namespace {

class JpegReader final : public PictureReader {
 public:
  JpegReader(std::shared_ptr<const JpegFile> file, const ReadOptions& options)
      : PictureReader(file->name, options),
        file_(std::move(file)),
        decoder_(file_->name, file_->coded, options.max_memory) {
    Describe();
    SetMetadata(CarryMetadata(*file_, options, Recoding::kFromPixels));
  }

  void ReadRows(void* rows, size_t count) override {
    decoder_.trap().Run([&] {
      if (cinfo_.output_scanline == 0) jpeg_start_decompress(&cinfo_);
      for (size_t y = 0; y < count; ++y) ReadRow(Row(rows, y));
    });
  }

  void Finish() override {
    decoder_.trap().Run([this] { jpeg_finish_decompress(&cinfo_); });
    decoder_.CheckEnd();
  }

 private:
  void Describe() {
    decoder_.Describe(picture_);
    if (picture_.colour_space == JCS_YCbCr) picture_.colour_space = JCS_RGB;
    cinfo_.out_color_space = picture_.colour_space;
    scaler_ = std::make_unique<SampleScaler>(picture_, (1U << cinfo_.data_precision) - 1);
    if (!scaler_->Copies()) stored_row_.resize(picture_.row_samples());
  }

  // libjpeg-turbo 3 decodes 2 to 16 bits, through three functions. Earlier ones refuse all but 8.
  void ReadRow(uint8_t* row) {
    if (scaler_->Copies()) {
      jpeg_read_scanlines(&cinfo_, &row, 1);
#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000
    } else if (cinfo_.data_precision > 12) {
      ReadAndScale<J16SAMPLE>(jpeg16_read_scanlines, row);
    } else if (cinfo_.data_precision > 8) {
      ReadAndScale<J12SAMPLE>(jpeg12_read_scanlines, row);
#endif
    } else {
      ReadAndScale<JSAMPLE>(jpeg_read_scanlines, row);
    }
  }

  template <class Sample>
  void ReadAndScale(JDIMENSION (*read)(j_decompress_ptr, Sample**, JDIMENSION), uint8_t* row) {
    auto* stored = reinterpret_cast<Sample*>(stored_row_.data());
    read(&cinfo_, &stored, 1);
    for (size_t i = 0; i < stored_row_.size(); ++i) {
      StoreSample(row, i, picture_.depth, scaler_->Scale(static_cast<uint16_t>(stored[i])));
    }
  }

  const std::shared_ptr<const JpegFile> file_;
  JpegDecoder decoder_;
  jpeg_decompress_struct& cinfo_ = decoder_.cinfo();
  std::unique_ptr<SampleScaler> scaler_;
  std::vector<uint16_t> stored_row_;
};

}  // namespace

std::unique_ptr<PictureReader> ReadJpeg(std::shared_ptr<const JpegFile> file,
                                        const ReadOptions& options) {
  return std::make_unique<JpegReader>(std::move(file), options);
}

}  // namespace exactjpeg
