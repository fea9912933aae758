// From a file's samples to the output's depth, with a single rounding.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_

#include <cstdint>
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

// The level, out of `top`, of colour/max with an opacity of alpha/opaque over white. A half rounds
// up, as in cjpeg. Arguments of 16 bits keep every product below 2^48.
constexpr uint32_t OntoWhite(uint64_t colour, uint64_t max, uint64_t alpha, uint64_t opaque,
                             uint64_t top) {
  const uint64_t blend = colour * alpha + max * (opaque - alpha);
  return static_cast<uint32_t>((blend * top + max * opaque / 2) / (max * opaque));
}

// For samples of 0 to `maxval`.
class SampleScaler {
 public:
  // Keeps a reference to `picture`, whose size and colour space must be known.
  SampleScaler(const Picture& picture, uint32_t maxval, bool has_alpha = false);

  // Whether stored rows need no converting.
  bool Copies() const { return maxval_ == 255 && picture_.depth == 8 && !has_alpha_; }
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
  bool has_alpha_;
  std::vector<uint16_t> levels_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_SAMPLES_H_
