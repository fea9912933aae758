// What PNM and PAM share: all that follows the header.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_NETPBM_RASTER_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_NETPBM_RASTER_H_

#include <memory>
#include <string>

#include "runtime/exactjpeg/readers/samples.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {

class RasterReader : public PictureReader {
 public:
  void ReadRows(void* rows, size_t count) override {
    if (scaler_->Copies()) return ReadExactly(Row(rows, 0), count * picture_.row_size());
    for (size_t y = 0; y < count; ++y) {
      ReadExactly(stored_row_.data(), stored_row_.size());
      scaler_->ConvertRow(stored_row_.data(), Row(rows, y));
    }
  }

  bool LendRows(size_t count, const Borrower& borrow) override {
    return !ascii_ && !picture_.adobe_inverted && scaler_->Copies() &&
           input_.Lend(count * picture_.row_size(), borrow);
  }

  void Finish() override {
    for (bool in_text = ascii_; !input_.Peek(1).empty(); in_text = true) {
      const char c = input_.Peek(1).front();
      if (!IsSpace(c) && !(in_text && c == '#')) break;
      GetOutsideComments();
    }
    if (!input_.Peek(1).empty() && !StartsNetpbm(input_)) {
      Warn(input_.name(), "holds more data than its header describes");
    }
    // The bytes must stay cjpeg's, and so must what -strict accepts.
    if (saw_comment_ && !options_.strip) Mention(input_.name(), "its comments are left out");
  }

 protected:
  RasterReader(InputFile& input, const ReadOptions& options)
      : PictureReader(input.name(), options), input_(input) {}

  void SetMaxval(uint32_t maxval, bool has_alpha) {
    if (maxval == 0 || maxval > 65535) throw Error(input_.name(), "maxval must be 1 to 65535");
    std::optional<Transparency> transparency;
    if (has_alpha) transparency = PutOnBackground(picture_, options_);
    scaler_ = std::make_unique<SampleScaler>(picture_, maxval, transparency);
    stored_row_.resize(scaler_->stored_row_size());
  }

  void CheckFileSize(uint64_t least_size) const {
    if (const auto left = input_.Remaining(); left && *left < least_size) {
      throw Error(input_.name(), "truncated: the header promises " +
                                     std::to_string(picture_.width) + "x" +
                                     std::to_string(picture_.height) + " pixels, but only " +
                                     std::to_string(*left) + " bytes follow it");
    }
  }

  int GetOutsideComments() {
    int c = input_.Get();
    if (c != '#') return c;
    for (c = input_.Get(); c != '\n' && c != '\r' && c != InputFile::kEnd; c = input_.Get()) {
      saw_comment_ = saw_comment_ || !IsSpace(c);
    }
    return c;
  }

  void ReadExactly(uint8_t* bytes, size_t count) {
    if (input_.Read(bytes, count) < count) throw Truncated();
  }

  Error Truncated() const { return {input_.name(), "truncated: it ends before its last pixel"}; }

  InputFile& input_;
  bool ascii_ = false;
  std::unique_ptr<SampleScaler> scaler_;
  Bytes stored_row_;

 private:
  bool saw_comment_ = false;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_NETPBM_RASTER_H_
