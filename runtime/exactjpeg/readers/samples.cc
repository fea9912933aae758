#include "runtime/exactjpeg/readers/samples.h"

#include <cstring>
#include <type_traits>

namespace exactjpeg {

Transparency PutOnBackground(Picture& picture, const ReadOptions& options) {
  const Transparency transparency = {picture.components(), options.background.value_or(kWhite)};
  const auto [red, green, blue] = transparency.background;
  if (red != green || green != blue) picture.colour_space = JCS_RGB;
  return transparency;
}

SampleScaler::SampleScaler(const Picture& picture, uint32_t maxval,
                           std::optional<Transparency> transparency)
    : picture_(picture), maxval_(maxval), transparency_(transparency), levels_(maxval + 1) {
  const uint32_t top = (1U << picture.depth) - 1;
  for (uint32_t value = 0; value <= maxval; ++value) {
    levels_[value] = static_cast<uint16_t>(Level(value, maxval, top));
  }
}

size_t SampleScaler::stored_row_size() const {
  const size_t samples = transparency_ ? transparency_->colours + 1 : picture_.components();
  return picture_.width * samples * (maxval_ > 255 ? 2 : 1);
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
  if (!transparency_ && maxval_ == (1U << picture_.depth) - 1) {  // with no table, it vectorises
    Sample all_bits = 0;
    for (size_t i = 0; i < count; ++i) all_bits |= row[i] = static_cast<Sample>(sample(i));
    if (all_bits > maxval_) RefuseSample();
    return;
  }
  if (!transparency_) {
    for (size_t i = 0; i < count; ++i) row[i] = static_cast<Sample>(Scale(sample(i)));
    return;
  }
  const auto blend = [&, components = picture_.components(), colours = transparency_->colours,
                      background = transparency_->background.data()](auto max) {
    constexpr uint32_t kTop = sizeof(Sample) == 1 ? 255 : 4095;
    for (size_t i = 0; i < count; stored += (colours + 1) * kStoredSize) {
      const uint32_t alpha = sample(colours);
      if (sizeof(Sample) == 1 && max == 255 && alpha == 255 && colours == 3) {  // the usual pixel
        std::memcpy(row + i, stored, 3);
        i += 3;
        continue;
      }
      for (size_t c = 0; c < components; ++c) {
        const uint32_t colour = sample(colours == 1 ? 0 : c);
        if (colour > max || alpha > max) RefuseSample();
        row[i++] = static_cast<Sample>(Blend(colour, max, alpha, max, background[c], kTop));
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
