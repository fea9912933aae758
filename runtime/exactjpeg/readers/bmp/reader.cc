// BMP's pixels. The top row is usually stored last, so each row is read where it lies.

#include <bit>

#include "runtime/exactjpeg/readers/bmp/header.h"
#include "runtime/exactjpeg/readers/bmp/run_lengths.h"
#include "runtime/exactjpeg/readers/samples.h"

namespace exactjpeg {
namespace {

// One colour's bits in a pixel, or alpha's.
struct BitField {
  BitField(uint32_t mask, uint32_t top)
      : shift(mask == 0 ? 0 : std::countr_zero(mask)), max(mask >> shift), levels(max + 1) {
    for (uint32_t value = 1; value <= max; ++value) levels[value] = Level(value, max, top);
  }

  uint32_t Of(uint32_t pixel) const { return pixel >> shift & max; }

  int shift;
  uint32_t max;
  std::vector<uint32_t> levels;
};

class BmpReader final : public PictureReader {
 public:
  BmpReader(InputFile& input, const ReadOptions& options)
      : PictureReader(input.name(), options), input_(input), header_(ReadBmpHeader(input)) {
    picture_.colour_space = header_.grey ? JCS_GRAYSCALE : JCS_RGB;
    picture_.SetSize(header_.width, header_.height, options,
                     header_.run_length ? Storage::kCostly : Storage::kPlain);
    stored_size_ = (header_.width * header_.bits + 7) / 8;
    stride_ = (stored_size_ + 3) / 4 * 4;
    if (header_.run_length) {
      runs_ = std::make_unique<RunLengths>(input, header_);
    } else {
      StoredRow(header_.height - 1);
    }
    if (header_.bits <= 8) header_.masks = {0xff0000, 0xff00, 0xff};  // of a palette entry
    CheckAlpha();
    for (const uint32_t mask : header_.masks) channels_.emplace_back(mask, Top());
    const uint64_t size = runs_ ? runs_->size() : uint64_t{stride_} * header_.height;
    SetMetadata(ReadBmpMetadata(input, header_, header_.pixels_at + size, options));
  }

  void ReadRows(void* rows, size_t count) override {
    for (size_t y = 0; y < count; ++y, ++next_row_) {
      Unpack(header_.top_down ? next_row_ : header_.height - 1 - next_row_);
      Convert(Row(rows, y));
    }
  }

  void Finish() override {}

 private:
  uint32_t Top() const { return (1U << picture_.depth) - 1; }

  std::string_view StoredRow(uint64_t y) {
    const std::string_view row = input_.PeekAt(header_.pixels_at + y * stride_, stored_size_);
    if (row.size() < stored_size_) {
      throw Error(input_.name(), "truncated: it ends before its last pixel");
    }
    return row;
  }

  uint32_t PaletteEntry(uint32_t index) const {
    if (3 * index >= header_.palette.size()) {
      throw Error(input_.name(), "bad BMP: a pixel's colour is not in the palette");
    }
    return LittleEndian(header_.palette, 3 * index, 3);
  }

  // Sets pixels_ to a stored row.
  void Unpack(size_t y) {
    pixels_.resize(header_.width);
    if (runs_) {
      runs_->Decode(y, indices_);
      for (size_t x = 0; x < pixels_.size(); ++x) pixels_[x] = PaletteEntry(indices_[x]);
      return;
    }
    const std::string_view row = StoredRow(y);
    const size_t bits = header_.bits;
    for (size_t x = 0; x < pixels_.size(); ++x) {
      if (bits > 8) {
        pixels_[x] = LittleEndian(row, x * bits / 8, bits / 8);
      } else {
        const uint32_t byte = BytesOf(row)[x * bits / 8];
        pixels_[x] = PaletteEntry(byte >> (8 - bits - x * bits % 8) & ((1U << bits) - 1));
      }
    }
  }

  // Alpha that is 0 everywhere was never filled in. Spare bits that vary may have been meant as it.
  void CheckAlpha() {
    const uint32_t mask = header_.masks[3] | header_.spare_mask;
    uint32_t in_some = 0;
    uint32_t in_all = mask;
    for (size_t y = 0; mask != 0 && y < header_.height; ++y) {
      Unpack(y);
      for (const uint32_t pixel : pixels_) {
        in_some |= pixel & mask;
        in_all &= pixel;
      }
      if ((in_some & header_.masks[3]) != 0) return;
    }
    header_.masks[3] = 0;
    if (in_some != 0 && in_all != mask) {
      Warn(input_.name(),
           "its pixels' spare bits may be alpha, but the header does not say so; "
           "they are left out");
    }
  }

  void Convert(uint8_t* row) const {
    const BitField& alpha = channels_[3];
    const Rgb background = options_.background.value_or(kWhite);
    const size_t components = picture_.components();
    for (size_t c = 0; c < components; ++c) {
      const BitField& colour = channels_[c];
      for (size_t x = 0; x < pixels_.size(); ++x) {
        const uint32_t value = colour.Of(pixels_[x]);
        const uint32_t opacity = alpha.Of(pixels_[x]);
        StoreSample(row, components * x + c, picture_.depth,
                    opacity == alpha.max
                        ? colour.levels[value]
                        : Blend(value, colour.max, opacity, alpha.max, background[c], Top()));
      }
    }
  }

  InputFile& input_;
  BmpHeader header_;
  size_t stored_size_ = 0;  // of a row, without its padding
  size_t stride_ = 0;
  std::unique_ptr<RunLengths> runs_;
  std::vector<BitField> channels_;
  Bytes indices_;
  std::vector<uint32_t> pixels_;
  size_t next_row_ = 0;
};

}  // namespace

std::unique_ptr<PictureReader> ReadBmp(InputFile& input, const ReadOptions& options) {
  return std::make_unique<BmpReader>(input, options);
}

}  // namespace exactjpeg
