// From lines of pixels, one at a time, to the planes of a row of MCUs.
#ifndef EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_
#define EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_

#include <array>

#include "kernels/colour/colour.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/pixels/pixel_format.h"

namespace exactdct {

using PixelLine = std::array<const uint8_t*, 3>;  // by plane

class alignas(64) Converter {
 public:
  // Grey, or YCbCr with luma factors of 1 or 2 and chroma factors of 1.
  static bool Serves(const Frame& frame);

  [[nodiscard]] bool Init(const Frame& frame, const PixelFormat& format, const Memory& memory);

  // Takes line y of the picture from pixel `first` on, which must begin an MCU. A line that `stays`
  // until its row has been used may be read in place. False if a sample is out of range.
  [[nodiscard]] bool Add(const PixelLine& line, size_t y, bool stays, size_t first = 0);

  // Whether the planes are whole after line y.
  bool EndsRow(size_t y) const { return (y + 1) % row_height_ == 0 || y + 1 == height_; }
  const Planes& planes() const { return planes_; }

 private:
  uint8_t* Buffer(size_t component, size_t line) const {
    return buffers_[component] + line * stride_;
  }
  size_t ChromaLine(size_t line) const { return line >> (down_ - 1); }
  ChromaRow ChromaAt(size_t component, size_t line, size_t first);
  Downsampling DownsamplingAt(size_t line) const;
  bool AddLine(const PixelLine& pixels, size_t line, bool stays, size_t first);
  bool AddRgb(const uint8_t* pixels, size_t line, size_t first);
  bool AddPlane(const PixelLine& pixels, size_t component, size_t line, bool stays, size_t first);

  PixelFormat format_;
  bool resamples_;
  const ColourKernel* kernel_;
  const exactdct_plan* plan_;
  size_t width_, height_, row_height_, components_, sample_bytes_;
  size_t across_, down_;  // pixels to a sample of output chroma
  size_t stride_;
  std::array<uint8_t*, 3> buffers_;
  std::array<int16_t*, 3> sums_;
  uint8_t* spare_;  // four lines
  Planes planes_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_CONVERTER_H_
