// PBM, PGM and PPM, binary and ASCII.

#include <string>

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

class PnmReader final : public PictureReader {
 public:
  explicit PnmReader(Input& input) : input_(input) {
    picture_.name = input.name();
    input_.Get();
    const int kind = input_.Get();
    ascii_ = kind <= '3';
    bitmap_ = kind == '1' || kind == '4';
    picture_.colour_space = kind == '3' || kind == '6' ? JCS_RGB : JCS_GRAYSCALE;
    const uint32_t width = ReadNumber("the width");
    const uint32_t height = ReadNumber("the height");
    picture_.SetSize(width, height);
    maxval_ = bitmap_ ? 1 : ReadNumber("the maxval");
    if (maxval_ == 0 || maxval_ > 65535) throw Error(input_.name(), "maxval must be 1 to 65535");

    for (uint32_t value = 0; value <= maxval_; ++value) {
      to_8_bits_.push_back(static_cast<uint8_t>((value * 255 + maxval_ / 2) / maxval_));
    }
    if (!ascii_) {
      stored_row_.resize(bitmap_ ? (width + 7) / 8 : picture_.row_size() * (maxval_ > 255 ? 2 : 1));
    }
    const uint64_t least_size =
        uint64_t{height} * (ascii_ ? picture_.row_size() : stored_row_.size());
    if (!ascii_) SkipLineFeedOfCrLf(least_size);
    if (const auto left = input_.Remaining(); left && *left < least_size) {
      throw Error(input_.name(), "truncated: the header promises " + std::to_string(width) + "x" +
                                     std::to_string(height) + " pixels, but only " +
                                     std::to_string(*left) + " bytes follow it");
    }
  }

  void ReadRows(uint8_t* rows, size_t count) override {
    const size_t row_size = picture_.row_size();
    if (!Decodes()) {
      ReadExactly(rows, count * row_size);
    } else if (ascii_) {
      for (size_t i = 0; i < count * row_size; ++i) {
        rows[i] = bitmap_ ? ReadAsciiBit() : Rescale(ReadNumber("a sample"));
      }
    } else {
      for (size_t y = 0; y < count; ++y) ReadBinaryRow(rows + y * row_size);
    }
  }

  bool Decodes() const override { return ascii_ || maxval_ != 255; }

  void Finish() override {
    int c = input_.Get();
    if (ascii_ && c == '#') c = SkipComment();
    while (IsSpace(c)) c = GetOutsideComments();
    if (c == Input::kEnd) return;
    Warn(input_.name(), c == 'P' && IsDigit(input_.Get())
                            ? "holds more pictures than the first; pamsplit separates them"
                            : "holds more data than its header describes");
  }

 private:
  int SkipComment() {
    int c = input_.Get();
    while (c != '\n' && c != '\r' && c != Input::kEnd) c = input_.Get();
    return c;
  }

  int GetOutsideComments() {
    int c = input_.Get();
    if (c == '#') c = SkipComment();
    if (previous_ == '\r') (c == '\n' ? saw_crlf_ : saw_lone_cr_) = true;
    return previous_ = c;
  }

  int GetStartOfToken() {
    int c = GetOutsideComments();
    while (IsSpace(c) || c == ',') c = GetOutsideComments();
    if (c == Input::kEnd) throw Truncated();
    return c;
  }

  // Also consumes the one character that ends the number.
  uint32_t ReadNumber(const char* what) {
    int c = GetStartOfToken();
    uint32_t value = 0;
    for (; IsDigit(c); c = GetOutsideComments()) value = AppendDigit(value, c);
    if (!IsSpace(c) && c != ',' && c != Input::kEnd) {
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

  uint8_t ReadAsciiBit() {
    const int c = GetStartOfToken();
    if (c != '0' && c != '1') throw Error(input_.name(), "a bitmap sample is not 0 or 1");
    return c == '0' ? 255 : 0;
  }

  void ReadBinaryRow(uint8_t* row) {
    ReadExactly(stored_row_.data(), stored_row_.size());
    const uint8_t* stored = stored_row_.data();
    const size_t size = picture_.row_size();
    if (bitmap_) {
      for (size_t i = 0; i < size; ++i) row[i] = (stored[i / 8] << i % 8 & 0x80) != 0 ? 0 : 255;
    } else if (maxval_ > 255) {
      for (size_t i = 0; i < size; ++i) row[i] = Rescale(stored[2 * i] * 256U + stored[2 * i + 1]);
    } else {
      for (size_t i = 0; i < size; ++i) row[i] = Rescale(stored[i]);
    }
  }

  uint8_t Rescale(uint32_t sample) const {
    if (sample > maxval_) {
      throw Error(input_.name(), "a sample is above the maxval of " + std::to_string(maxval_));
    }
    return to_8_bits_[sample];
  }

  void ReadExactly(uint8_t* bytes, size_t count) {
    if (input_.Read(bytes, count) < count) throw Truncated();
  }

  Error Truncated() const { return {input_.name(), "truncated: it ends before its last pixel"}; }

  Input& input_;
  bool ascii_ = false;
  bool bitmap_ = false;
  uint32_t maxval_ = 0;
  Bytes to_8_bits_;
  Bytes stored_row_;
  int previous_ = 0;
  bool saw_crlf_ = false;
  bool saw_lone_cr_ = false;
};

}  // namespace

std::unique_ptr<PictureReader> ReadPnm(Input& input) { return std::make_unique<PnmReader>(input); }

}  // namespace exactjpeg
