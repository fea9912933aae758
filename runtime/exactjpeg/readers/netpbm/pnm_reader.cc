// PBM, PGM and PPM, binary and ASCII.

#include <string>

#include "runtime/exactjpeg/readers/netpbm/raster.h"

namespace exactjpeg {
namespace {

class PnmReader final : public RasterReader {
 public:
  PnmReader(InputFile& input, const ReadOptions& options) : RasterReader(input, options) {
    input_.Get();
    const int kind = input_.Get();
    ascii_ = kind <= '3';
    bitmap_ = kind == '1' || kind == '4';
    picture_.colour_space = kind == '3' || kind == '6' ? JCS_RGB : JCS_GRAYSCALE;
    const uint32_t width = ReadNumber("the width");
    const uint32_t height = ReadNumber("the height");
    picture_.SetSize(width, height, options);
    SetMaxval(bitmap_ ? 1 : ReadNumber("the maxval"), false);
    if (bitmap_) stored_row_.resize((width + 7) / 8);
    const uint64_t least_size =
        uint64_t{height} * (ascii_ ? picture_.row_samples() : stored_row_.size());
    if (!ascii_) SkipLineFeedOfCrLf(least_size);
    CheckFileSize(least_size);
  }

  void ReadRows(void* rows, size_t count) override {
    if (ascii_) {
      for (size_t i = 0; i < count * picture_.row_samples(); ++i) {
        Store(rows, i, bitmap_ ? ReadAsciiBit() : ReadNumber("a sample"));
      }
    } else if (bitmap_) {
      for (size_t y = 0; y < count; ++y) ReadBinaryBits(Row(rows, y));
    } else {
      RasterReader::ReadRows(rows, count);
    }
  }

 private:
  int GetCharacter() {
    const int c = GetOutsideComments();
    if (previous_ == '\r') (c == '\n' ? saw_crlf_ : saw_lone_cr_) = true;
    return previous_ = c;
  }

  int GetStartOfToken() {
    int c = GetCharacter();
    while (IsSpace(c) || c == ',') c = GetCharacter();
    if (c == InputFile::kEnd) throw Truncated();
    return c;
  }

  // Also consumes the one character that ends the number.
  uint32_t ReadNumber(const char* what) {
    int c = GetStartOfToken();
    uint32_t value = 0;
    for (; IsDigit(c); c = GetCharacter()) value = AppendDigit(value, c);
    if (!IsSpace(c) && c != ',' && c != InputFile::kEnd) {
      throw Error(input_.name(), std::string(what) + " is not a whole number");
    }
    return value;
  }

  // One white-space character ends a header, so a line feed after a carriage return could be the
  // first sample. The header's other line ends say whether it is, or else the file's size.
  void SkipLineFeedOfCrLf(uint64_t raster_size) {
    if (previous_ != '\r' || input_.Peek(1) != "\n") return;
    const std::optional<uint64_t> left = input_.Remaining();
    if (saw_crlf_ || (left ? *left > raster_size : !saw_lone_cr_)) input_.Skip(1);
  }

  uint32_t ReadAsciiBit() {
    const int c = GetStartOfToken();
    if (c != '0' && c != '1') throw Error(input_.name(), "a bitmap sample is not 0 or 1");
    return c == '0' ? 1 : 0;
  }

  void ReadBinaryBits(uint8_t* row) {
    ReadExactly(stored_row_.data(), stored_row_.size());
    for (size_t i = 0; i < picture_.width; ++i) {
      Store(row, i, (stored_row_[i / 8] << i % 8 & 0x80) != 0 ? 0 : 1);
    }
  }

  void Store(void* samples, size_t index, uint32_t value) const {
    StoreSample(samples, index, picture_.depth, scaler_->Scale(value));
  }

  bool bitmap_ = false;
  int previous_ = 0;
  bool saw_crlf_ = false;
  bool saw_lone_cr_ = false;
};

}  // namespace

std::unique_ptr<PictureReader> ReadPnm(InputFile& input, const ReadOptions& options) {
  return std::make_unique<PnmReader>(input, options);
}

}  // namespace exactjpeg
