#include "runtime/exactjpeg/readers/png/colour.h"

#include "runtime/exactjpeg/bytes.h"
#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/profile.h"

namespace exactjpeg {
namespace {

// cICP's numbers are those of ITU-T H.273.
std::optional<Primaries> CodedPrimaries(uint32_t code) {
  constexpr Chromaticity kIlluminantC = {0.31, 0.316};
  switch (code) {
    case 1:
      return kSrgbPrimaries;
    case 4:  // BT.470 M
      return Primaries{kIlluminantC, {0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}};
    case 5:  // BT.601, 625 lines
      return Primaries{kD65, {0.64, 0.33}, {0.29, 0.6}, {0.15, 0.06}};
    case 6:  // BT.601, 525 lines
    case 7:
      return Primaries{kD65, {0.63, 0.34}, {0.31, 0.595}, {0.155, 0.07}};
    case 8:  // film
      return Primaries{kIlluminantC, {0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}};
    case 9:  // BT.2020
      return Primaries{kD65, {0.708, 0.292}, {0.17, 0.797}, {0.131, 0.046}};
    case 11:  // DCI-P3
      return Primaries{{0.314, 0.351}, {0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}};
    case 12:  // Display P3
      return Primaries{kD65, {0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}};
    case 22:  // EBU 3213
      return Primaries{kD65, {0.63, 0.34}, {0.295, 0.605}, {0.155, 0.077}};
    default:
      return std::nullopt;
  }
}

std::optional<Curve> CodedCurve(uint32_t code) {
  switch (code) {
    case 1:  // BT.709, which BT.601 and BT.2020 share
    case 6:
    case 14:
    case 15:
      return Curve{1 / 0.45, 0.099, 4.5, 0.081};
    case 4:
      return Curve{2.2};
    case 5:
      return Curve{2.8};
    case 7:  // SMPTE 240M
      return Curve{1 / 0.45, 0.1115, 4, 0.0912};
    case 8:
      return Curve{1};
    case 13:
      return kSrgbCurve;
    default:
      return std::nullopt;
  }
}

std::string ProfileOf(const Primaries& primaries, const Curve& curve, bool grey) {
  return MakeProfile(grey ? std::nullopt : std::optional(primaries), curve);
}

std::optional<std::string> FollowCicp(std::string_view data, bool grey, const std::string& name) {
  const uint32_t transfer = BigEndian(data, 1, 1);
  const std::optional<Primaries> primaries = CodedPrimaries(BigEndian(data, 0, 1));
  const std::optional<Curve> curve = CodedCurve(transfer);
  const bool full_range_rgb = data.size() == 4 && BigEndian(data, 2, 2) == 1;
  if (primaries && curve && full_range_rgb) return ProfileOf(*primaries, *curve, grey);

  std::string codes;
  for (size_t i = 0; i < 4; ++i) {
    codes += (i > 0 ? ", " : "") + std::to_string(BigEndian(data, i, 1));
  }
  const char* kind = transfer == 16         ? "HDR (PQ)"
                     : transfer == 18       ? "HDR (HLG)"
                     : data.ends_with('\0') ? "narrow range"
                                            : "an unknown colour space";
  Warn(name, "its cICP chunk (" + codes + ") means " + kind +
                 ", and is left out, so the colours may be wrong");
  return std::nullopt;
}

double Fraction(std::string_view data, size_t index) { return BigEndian(data, 4 * index, 4) / 1e5; }

}  // namespace

std::string ChoosePngProfile(const std::map<std::string, std::string>& chunks, bool grey,
                             const std::string& name) {
  if (chunks.contains("cICP")) {
    if (const auto profile = FollowCicp(chunks.at("cICP"), grey, name)) return *profile;
  }
  if (chunks.contains("iCCP")) return chunks.at("iCCP");
  if (chunks.contains("sRGB")) return {};

  Primaries primaries = kSrgbPrimaries;
  if (chunks.contains("cHRM")) {
    const std::string& data = chunks.at("cHRM");
    const auto point = [&](size_t i) {
      return Chromaticity{Fraction(data, 2 * i), Fraction(data, 2 * i + 1)};
    };
    const Primaries stated = {point(0), point(1), point(2), point(3)};
    if (data.size() == 32 && IsPlausible(stated)) {
      primaries = stated;
    } else {
      Warn(name, "its cHRM chunk is invalid, and is left out");
    }
  }
  Curve curve = kSrgbCurve;
  if (chunks.contains("gAMA")) {
    const std::string& data = chunks.at("gAMA");
    const double gamma = data.size() == 4 ? Fraction(data, 0) : 0;
    if (gamma > 0 && IsPlausible(Curve{1 / gamma})) {
      curve = {1 / gamma};
    } else {
      Warn(name, "its gAMA chunk is invalid, and is left out");
    }
  }
  return ProfileOf(primaries, curve, grey);
}

}  // namespace exactjpeg
