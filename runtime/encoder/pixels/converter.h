// From lines of pixels, one at a time, to the planes of a row of MCUs.
//
// Each channel of a line is read (taken apart, and brought to full range), converted if the file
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

  // Takes line y of the picture from pixel `first` on, which must begin an MCU. A line that `stays`
  // until its row has been used may be read in place. False if a sample is out of range.
  [[nodiscard]] bool Add(const PixelLine& line, size_t y, bool stays, size_t first = 0) {
    return is_usual_rgb_ && first == 0 && y + 1 != height_ ? AddUsualRgb(line, LineInRow(y))
                                                           : AddAnyLine(line, y, stays, first);
  }

  // Whether the planes are whole after line y.
  bool EndsRow(size_t y) const { return LineInRow(y + 1) == 0 || y + 1 == height_; }
  const Planes& planes() const { return planes_; }

 private:
  enum class Conversion : uint8_t { kNone, kFromRgb, kFromCmyk, kFromBt709 };

  struct Channel {
    size_t across, down;  // pixels to a sample of its plane
    bool resamples;       // the input has other numbers
    uint8_t* plane;       // null if the file lacks the channel
    uint8_t* staging;     // a line of input that cannot go straight to the plane
    int16_t* sums;
  };

  // The part of a line that is being added.
  struct Part {
    size_t line;  // in its row
    size_t first, width;
  };

  // In 32 bits, since some CPUs take 90 cycles to divide in 64.
  size_t LineInRow(size_t y) const { return static_cast<uint32_t>(y) % row_height_; }

  void ChooseForRgb();
  bool AddUsualRgb(const PixelLine& pixels, size_t line);
  bool AddAnyLine(const PixelLine& pixels, size_t y, bool stays, size_t first);
  bool AddLine(const PixelLine& pixels, Part part, bool stays);
  bool AddChannel(const PixelLine& pixels, size_t i, Part part, bool stays);
  bool AddRgb(PixelLine pixels, Part part);
  bool AddBt709(const PixelLine& pixels, Part part);

  uint8_t* PlaceInPlane(size_t i, Part part);
  uint8_t* PlaceForInput(size_t i, Part part);
  Downsampling DownsamplingOf(size_t i, size_t line) const;
  const uint8_t* Read(const PixelLine& pixels, size_t i, Part part, uint8_t* copy, bool must_copy);
  void Resample(const uint8_t* samples, size_t i, Part part);

  PixelFormat format_;
  Conversion conversion_;
  std::array<RgbConverter, 2> convert_rgb_;  // for even and odd lines
  bool blue_first_;
  bool fuses_chroma_;  // convert_rgb_ downsamples it
  bool is_usual_rgb_;  // and there is nothing else to do
  const ColourKernel* kernel_;
  const exactdct_plan* plan_;
  size_t width_, height_, components_, sample_bytes_, stride_;
  uint32_t row_height_;
  std::array<Channel, kMostComponents> channels_;
  uint8_t* wide_;   // a line with a sample for each pixel, to be downsampled
  uint8_t* spare_;  // four lines, for a conversion's own use
  Planes planes_;
};

// As a Converter does for 8-bit input of limited range, but in place and with no padding.
void ExpandRange(uint8_t* samples, size_t count, bool is_chroma);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_
