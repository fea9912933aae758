// From rows of pixels, one at a time, to the planes of an iMCU row.
//
// Each channel of a row is read (taken apart, and brought to full range), converted if the file
// has another colour space or matrix, and put into its plane, resampled if need be. The usual
// conversion of RGB does all that in one kernel.
#ifndef EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_
#define EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_

#include <array>

#include "kernels/colour/colour.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/pixels/pixel_format.h"

namespace exactdct {

class alignas(64) Converter {
 public:
  // Whether each sampling factor divides the largest in its direction.
  static bool Serves(const Frame& frame);

  // The frame has the format's colour space, or is grey from RGB or YCbCr, YCbCr from RGB, or YCCK
  // from CMYK.
  [[nodiscard]] bool Init(const Frame& frame, const PixelFormat& format, const Memory& memory);

  // Takes row y of the picture from pixel `first` on, which must begin an MCU. A row that `stays`
  // until its iMCU row has been used may be read in place. False if a sample is out of range.
  [[nodiscard]] bool Add(const PixelRow& row, size_t y, bool stays, size_t first = 0) {
    return is_usual_rgb_ && first == 0 && y + 1 != height_ ? AddUsualRgb(row, RowInImcu(y))
                                                           : AddAnyRow(row, y, stays, first);
  }

  // Whether the planes are whole after row y.
  bool EndsImcuRow(size_t y) const { return RowInImcu(y + 1) == 0 || y + 1 == height_; }
  const Planes& planes() const { return planes_; }

 private:
  enum class Conversion : uint8_t { kNone, kFromRgb, kFromCmyk, kFromBt709 };

  struct ChannelState {
    size_t h_expand, v_expand;  // pixels to a sample of its plane
    bool resamples;             // the input has other numbers
    uint8_t* plane;             // null if the file lacks the channel
    uint8_t* staging;           // a row of input that cannot go straight to the plane
    int16_t* sums;
  };

  // The part of a row that is being added.
  struct RowPart {
    size_t row;  // in its iMCU row
    size_t first, width;
  };

  // In 32 bits, since some CPUs take 90 cycles to divide in 64.
  size_t RowInImcu(size_t y) const { return static_cast<uint32_t>(y) % imcu_height_; }

  void ChooseForRgb();
  bool AddUsualRgb(const PixelRow& pixels, size_t row);
  bool AddAnyRow(const PixelRow& pixels, size_t y, bool stays, size_t first);
  bool AddRow(const PixelRow& pixels, RowPart part, bool stays);
  bool AddChannel(const PixelRow& pixels, size_t i, RowPart part, bool stays);
  bool AddRgb(PixelRow pixels, RowPart part);
  bool AddBt709(const PixelRow& pixels, RowPart part);

  uint8_t* PlaceInPlane(size_t i, RowPart part);
  uint8_t* PlaceForInput(size_t i, RowPart part);
  Downsampling DownsamplingOf(size_t i, size_t row) const;
  const uint8_t* Read(const PixelRow& pixels, size_t i, RowPart part, uint8_t* copy,
                      bool must_copy);
  void Resample(const uint8_t* samples, size_t i, RowPart part);

  PixelFormat format_;
  Conversion conversion_;
  std::array<RgbConverter, 2> convert_rgb_;  // for even and odd rows
  bool blue_first_;
  bool fuses_chroma_;  // convert_rgb_ downsamples it
  bool is_usual_rgb_;  // and there is nothing else to do
  const ColourKernel* kernel_;
  const exactdct_plan* plan_;
  size_t width_, height_, components_, sample_bytes_, stride_;
  uint32_t imcu_height_;
  std::array<ChannelState, kMaxComponents> channels_;
  uint8_t* wide_;   // a row with a sample for each pixel, to be downsampled
  uint8_t* spare_;  // four rows, for a conversion's own use
  Planes planes_;
};

// As a Converter does for 8-bit input of limited range, but in place and with no padding.
void ExpandRange(uint8_t* samples, size_t count, bool is_chroma);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_
