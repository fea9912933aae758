#include "runtime/exactjpeg/readers/samples.h"

#include <cstring>
#include <type_traits>

namespace exactjpeg {

SampleScaler::SampleScaler(const Picture& picture, uint32_t maxval, bool has_alpha)
    : picture_(picture), maxval_(maxval), has_alpha_(has_alpha), levels_(maxval + 1) {
  const uint32_t top = (1U << picture.depth) - 1;
  for (uint32_t value = 0; value <= maxval; ++value) {
    levels_[value] = static_cast<uint16_t>(OntoWhite(value, maxval, 1, 1, top));
  }
}

size_t SampleScaler::stored_row_size() const {
  return picture_.width * (picture_.components() + (has_alpha_ ? 1 : 0)) * (maxval_ > 255 ? 2 : 1);
}

void SampleScaler::RefuseSample() const {
  throw Error(picture_.name, "a sample is above the maxval of " + std::to_string(maxval_));
}

template <size_t kStoredSize, class Sample>
void SampleScaler::Convert(const uint8_t* stored, Sample* row) const {
  const auto sample = [&stored](size_t i) -> uint32_t {
    return kStoredSize == 1 ? stored[i] : stored[2 * i] * 256U + stored[2 * i + 1];
  };
  const size_t count = picture_.row_samples();
  if (!has_alpha_ && maxval_ == (1U << picture_.depth) - 1) {  // with no table, it vectorises
    Sample all_bits = 0;
    for (size_t i = 0; i < count; ++i) all_bits |= row[i] = static_cast<Sample>(sample(i));
    if (all_bits > maxval_) RefuseSample();
    return;
  }
  if (!has_alpha_) {
    for (size_t i = 0; i < count; ++i) row[i] = static_cast<Sample>(Scale(sample(i)));
    return;
  }
  const auto blend = [&, colours = picture_.components()](auto max) {
    constexpr uint32_t kTop = sizeof(Sample) == 1 ? 255 : 4095;
    for (size_t i = 0; i < count; stored += (colours + 1) * kStoredSize) {
      const uint32_t alpha = sample(colours);
      for (size_t c = 0; c < colours; ++c) {
        if (sample(c) > max || alpha > max) RefuseSample();
        row[i++] = static_cast<Sample>(OntoWhite(sample(c), max, alpha, max, kTop));
      }
    }
  };
  // The usual maxval is a constant, which spares a division for each sample.
  constexpr std::integral_constant<uint32_t, kStoredSize == 1 ? 255 : 65535> kUsual;
  maxval_ == kUsual ? blend(kUsual) : blend(maxval_);
}

void SampleScaler::ConvertRow(const uint8_t* stored, void* row) const {
  const auto convert = [&](auto* samples) {
    maxval_ > 255 ? Convert<2>(stored, samples) : Convert<1>(stored, samples);
  };
  if (Copies()) {
    std::memcpy(row, stored, picture_.row_size());
  } else if (picture_.depth > 8) {
    convert(static_cast<uint16_t*>(row));
  } else {
    convert(static_cast<uint8_t*>(row));
  }
}

}  // namespace exactjpeg
