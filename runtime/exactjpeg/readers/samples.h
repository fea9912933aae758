// From a file's samples to the output's depth, with a single rounding.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

// Sets sample `index` of a row of uint8_t or, above 8 bits, of uint16_t.
inline void StoreSample(void* row, size_t index, int depth, uint32_t value) {
  if (depth > 8) {
    static_cast<uint16_t*>(row)[index] = static_cast<uint16_t>(value);
  } else {
    static_cast<uint8_t*>(row)[index] = static_cast<uint8_t>(value);
  }
}

// The level, out of `top`, of colour/max. A half rounds up, as in cjpeg.
constexpr uint32_t Level(uint64_t colour, uint64_t max, uint64_t top) {
  return static_cast<uint32_t>((colour * top + max / 2) / max);
}

// The same, with an opacity of alpha/opaque over background/255. With 16 bits in the first four
// arguments and 12 in `top`, every product is below 2^52.
constexpr uint32_t Blend(uint64_t colour, uint64_t max, uint64_t alpha, uint64_t opaque,
                         uint8_t background, uint64_t top) {
  return Level(colour * alpha * 255 + background * max * (opaque - alpha), max * opaque * 255, top);
}

// Of stored pixels whose last sample is alpha.
struct Transparency {
  size_t colours;  // before it
  Rgb background;
};

// Gives `picture` the colour space that its pixels have once they are on the background.
Transparency PutOnBackground(Picture& picture, const ReadOptions& options);

// For samples of 0 to `maxval`.
class SampleScaler {
 public:
  // Keeps a reference to `picture`, whose size and colour space must be known.
  SampleScaler(const Picture& picture, uint32_t maxval,
               std::optional<Transparency> transparency = std::nullopt);

  // Whether stored rows need no converting.
  bool Copies() const { return maxval_ == 255 && picture_.depth == 8 && !transparency_; }
  size_t stored_row_size() const;

  uint32_t Scale(uint32_t sample) const {
    if (sample > maxval_) RefuseSample();
    return levels_[sample];
  }

  // As PNM and PNG store a row: above a maxval of 255 in big-endian pairs, and any alpha last.
  void ConvertRow(const uint8_t* stored, void* row) const;

 private:
  [[noreturn]] void RefuseSample() const;

  template <size_t kStoredSize, class Sample>
  void Convert(const uint8_t* stored, Sample* row) const;

  const Picture& picture_;
  uint32_t maxval_;
  std::optional<Transparency> transparency_;
  std::vector<uint16_t> levels_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_
