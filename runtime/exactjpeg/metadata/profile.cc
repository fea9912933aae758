#include "runtime/exactjpeg/metadata/profile.h"

#include <lcms2.h>

#include <cmath>
#include <memory>
#include <new>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {
namespace {

bool IsSrgb(const std::optional<Primaries>& primaries, const Curve& curve) {
  return (curve == kSrgbCurve || (curve.offset == 0 && std::abs(curve.exponent - 2.2) < 0.005)) &&
         (!primaries || Near(*primaries, kSrgbPrimaries));
}

// Twice the triangle's area, with a sign.
double Area(const Chromaticity& a, const Chromaticity& b, const Chromaticity& c) {
  return (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
}

// With plausible arguments, Little CMS fails only for want of memory.
void Check(bool succeeded) {
  if (!succeeded) throw std::bad_alloc();
}

template <class Object, class Result>
auto Owned(Object* object, Result (*destroy)(Object*)) {
  Check(object != nullptr);
  return std::unique_ptr<Object, Result (*)(Object*)>(object, destroy);
}

cmsHPROFILE CreateProfile(const std::optional<Primaries>& primaries, cmsToneCurve* curve) {
  if (!primaries) return cmsCreateGrayProfile(cmsD50_xyY(), curve);
  const auto xyY = [](const Chromaticity& colour) { return cmsCIExyY{colour.x, colour.y, 1}; };
  const cmsCIExyY white = xyY(primaries->white);
  const cmsCIExyYTRIPLE corners = {xyY(primaries->red), xyY(primaries->green),
                                   xyY(primaries->blue)};
  cmsToneCurve* const curves[] = {curve, curve, curve};
  return cmsCreateRGBProfile(&white, &corners, curves);
}

void SetText(cmsHPROFILE profile, cmsTagSignature tag, const char* text) {
  const auto value = Owned(cmsMLUalloc(nullptr, 1), cmsMLUfree);
  Check(cmsMLUsetASCII(value.get(), "en", "US", text) != 0 &&
        cmsWriteTag(profile, tag, value.get()) != 0);
}

}  // namespace

bool Near(const Primaries& a, const Primaries& b) {
  const auto near = [](const Chromaticity& p, const Chromaticity& q) {
    return std::abs(p.x - q.x) < 0.001 && std::abs(p.y - q.y) < 0.001;
  };
  return near(a.white, b.white) && near(a.red, b.red) && near(a.green, b.green) &&
         near(a.blue, b.blue);
}

bool IsPlausible(const Primaries& primaries) {
  const auto& [white, red, green, blue] = primaries;
  for (const Chromaticity& colour : {white, red, green, blue}) {
    if (!(colour.x >= 0 && colour.y >= 0 && colour.x + colour.y <= 1.001)) return false;
  }
  const double area = Area(red, green, blue);
  return std::abs(area) > 0.001 && white.x > 0.1 && white.y > 0.1 && white.x + white.y < 0.95 &&
         Area(white, green, blue) / area > 0 && Area(red, white, blue) / area > 0 &&
         Area(red, green, white) / area > 0;
}

bool IsPlausible(const Curve& curve) { return curve.exponent >= 0.01 && curve.exponent <= 100; }

std::string MakeProfile(const std::optional<Primaries>& primaries, const Curve& curve) {
  if (IsSrgb(primaries, curve)) return {};
  const double terms[] = {curve.exponent, 1 / (1 + curve.offset), curve.offset / (1 + curve.offset),
                          1 / curve.slope, curve.knee};
  const auto tone =
      Owned(cmsBuildParametricToneCurve(nullptr, curve.knee == 0 ? 1 : 4, terms), cmsFreeToneCurve);
  const auto profile = Owned(CreateProfile(primaries, tone.get()), cmsCloseProfile);
  cmsSetProfileVersion(profile.get(), 4.3);
  SetText(profile.get(), cmsSigProfileDescriptionTag, "The source's colour space");
  SetText(profile.get(), cmsSigCopyrightTag, "No copyright");

  cmsUInt32Number size = 0;
  Check(cmsSaveProfileToMem(profile.get(), nullptr, &size) != 0);
  std::string bytes(size, '\0');
  Check(cmsSaveProfileToMem(profile.get(), bytes.data(), &size) != 0);

  // Little CMS stamps the time and the operating system. These become 1 January 2000, and none.
  bytes.replace(24, 12, ToBigEndian(2000, 2) + ToBigEndian(0x10001, 4) + ToBigEndian(0, 6));
  return bytes.replace(40, 4, ToBigEndian(0, 4));
}

bool IsProfileFor(std::string_view profile, bool grey) {
  return profile.size() <= kMaxIccSize && Slice(profile, 36, 4) == "acsp" &&
         Slice(profile, 16, 4) == (grey ? "GRAY" : "RGB ");
}

}  // namespace exactjpeg
