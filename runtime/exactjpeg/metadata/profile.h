// Makes ICC profiles, for inputs that describe their colours in some other way.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PROFILE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PROFILE_H_

#include <optional>
#include <string>
#include <string_view>

namespace exactjpeg {

struct Chromaticity {
  double x;
  double y;
};

struct Primaries {
  Chromaticity white;
  Chromaticity red;
  Chromaticity green;
  Chromaticity blue;
};

// From a sample v to light: ((v + offset) / (1 + offset))^exponent, or below the knee, v / slope.
struct Curve {
  double exponent;
  double offset = 0;
  double slope = 1;
  double knee = 0;

  bool operator==(const Curve&) const = default;
};

inline constexpr Chromaticity kD65 = {0.3127, 0.329};
inline constexpr Primaries kSrgbPrimaries = {kD65, {0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}};
inline constexpr Primaries kAdobeRgbPrimaries = {kD65, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}};
inline constexpr Curve kSrgbCurve = {2.4, 0.055, 12.92, 0.04045};
inline constexpr Curve kAdobeRgbCurve = {563.0 / 256};

// Writers round the same numbers in their own ways.
bool Near(const Primaries& a, const Primaries& b);

// Whether a profile can be made from these.
bool IsPlausible(const Primaries& primaries);
bool IsPlausible(const Curve& curve);

// An RGB profile, or without primaries a grey one, whose bytes depend on the arguments alone.
// It is empty for sRGB, which JPEG means anyway, and for the plain gamma of 2.2 that stands for it.
std::string MakeProfile(const std::optional<Primaries>& primaries, const Curve& curve);

// Whether `profile` has an ICC header for such pixels, and fits in a JPEG.
bool IsProfileFor(std::string_view profile, bool grey);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_PROFILE_H_
