// Colour conversions as their sources state them.
#ifndef EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_
#define EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_

#include <algorithm>
#include <array>

namespace support {

// libjpeg's arithmetic, which before version 3 it has only for 8 bits.
inline std::array<int, 3> YccOf(int red, int green, int blue, int bits) {
  const int chroma_bias = (1 << (bits + 15)) + 32767;
  return {(19595 * red + 38470 * green + 7471 * blue + 32768) >> 16,
          (-11059 * red - 21709 * green + 32768 * blue + chroma_bias) >> 16,
          (32768 * red - 27439 * green - 5329 * blue + chroma_bias) >> 16};
}

using Colour = std::array<double, 3>;

// The shares of red, green and blue in luma.
inline constexpr Colour kBt601 = {0.299, 0.587, 0.114}, kBt709 = {0.2126, 0.7152, 0.0722};

// Between YCbCr and RGB of full range, with no rounding. Only limited range is clamped.
struct Coding {
  Colour shares;
  int bits;
  bool limited;

  double unit() const { return 1 << (bits - 8); }
  double top() const { return 256 * unit() - 1; }
  double black() const { return limited ? 16 * unit() : 0; }
  double luma_span() const { return limited ? 219 * unit() : top(); }
  double chroma_span() const { return limited ? 224 * unit() : top(); }

  Colour FromRgb(const Colour& rgb) const {
    const double luma = shares[0] * rgb[0] + shares[1] * rgb[1] + shares[2] * rgb[2];
    const auto chroma = [&](size_t i) {
      return 128 * unit() + (rgb[i] - luma) / (2 - 2 * shares[i]) * chroma_span() / top();
    };
    return {black() + luma * luma_span() / top(), chroma(2), chroma(0)};
  }

  Colour ToRgb(const Colour& ycc) const {
    const double luma = std::clamp((ycc[0] - black()) / luma_span(), 0.0, 1.0) * top();
    const auto side = [&](double sample, double share) {
      const double chroma = (sample - 128 * unit()) / chroma_span();
      return luma + (limited ? std::clamp(chroma, -0.5, 0.5) : chroma) * top() * (2 - 2 * share);
    };
    const double red = side(ycc[2], shares[0]), blue = side(ycc[1], shares[2]);
    return {red, (luma - shares[0] * red - shares[2] * blue) / shares[1], blue};
  }
};

}  // namespace support

#endif  // EXACTDCT_TESTS_KERNELS_COLOUR_FORMULAS_H_
