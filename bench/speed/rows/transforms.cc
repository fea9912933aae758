// Which transforms are timed, on which planes.
#include "bench/speed/rows/catalogue.h"
#include "bench/speed/rows/plane.h"
#include "tests/support/designs.h"

namespace bench {
namespace {

using support::QualityDivisors;

Lazy<Plane> AtQuality(const std::function<Picture()>& picture, int quality, int bits = 8) {
  return Lazy<Plane>([=] { return Plane(picture(), QualityDivisors(quality), bits); });
}

void AddHooked(const Lazy<Plane>& plane, const char* target, const Method& method, Shown shown,
               Rows& rows) {
  rows.Add(
      method.NameOn(target), [=] { return plane->Hooked(method.On(target)); }, shown);
}

void AddPhotograph(const Lazy<Plane>& plane, Rows& rows) {
  rows.Open(
      "photograph, quality 75", kIslow, [=] { return plane->Libjpeg(JDCT_ISLOW); },
      Shown::kByDefault);
  rows.Add("libjpeg-turbo ifast", [=] { return plane->Libjpeg(JDCT_IFAST); });
  rows.Add("libjpeg-turbo float", [=] { return plane->Libjpeg(JDCT_FLOAT); });
#ifdef HAVE_FFMPEG
  rows.Add("FFmpeg, no quantiser", [=] { return plane->Ffmpeg(); });
#endif
  rows.Add("widening copy", [=] { return plane->WideningCopy(); });
  for (const char* target : support::Targets()) {
    for (const Method& method : {kShiftAdd, kMultiply}) {
      AddHooked(plane, target, method, Shown::kByDefault, rows);
    }
    for (const support::Design& design : support::kDesigns) {
      const Method method = {design.name, design.frs, EXACTDCT_ESTIMATOR_DEFAULT};
      AddHooked(plane, target, method, Shown::kOnRequest, rows);
    }
  }
}

void AddEstimators(const std::string& section, const Lazy<Plane>& plane, Rows& rows) {
  rows.Open(section, kIslow, [=] { return plane->Libjpeg(JDCT_ISLOW); });
  for (const char* target : support::Targets()) {
    if (!IsMainTarget(target)) continue;
    for (const Method& method : {kShiftAdd, kMultiply}) {
      AddHooked(plane, target, method, Shown::kOnRequest, rows);
    }
  }
}

void AddOtherContent(const std::function<Picture()>& luma, Rows& rows) {
  AddEstimators("photograph, quality 95", AtQuality(luma, 95), rows);
  AddEstimators("photograph, quality 100", AtQuality(luma, 100), rows);
  AddEstimators("noise, quality 100", AtQuality(Noise, 100), rows);

  const std::pair<std::string, Picture (*)()> synthetic[] = {{"screenshot", Screenshot},
                                                             {"text", Text},
                                                             {"flat areas", FlatAreas},
                                                             {"gradient", Gradient}};
  for (const auto& [name, picture] : synthetic) {
    AddEstimators(name + ", quality 75", AtQuality(picture, 75), rows);
    AddEstimators(name + ", quality 100", AtQuality(picture, 100), rows);
  }

  const auto hard = [](const char* kind) {
    return Lazy<Plane>([kind] {
      const HardPlane plane = HardCasePlane(kind);
      return Plane(plane.picture, plane.divisors);
    });
  };
  AddEstimators("a tie in every block", hard("tie"), rows);
  AddEstimators("a near tie in every block", hard("near"), rows);
}

void AddCallPatterns(const Lazy<Plane>& plane, const Lazy<Plane>& deep, Rows& rows) {
  rows.Open("single pass, no entropy coding", kIslow,
            [=] { return plane->SinglePass(std::nullopt); });
  for (const char* target : support::Targets()) {
    if (!IsMainTarget(target)) continue;
    rows.Add(kShiftAdd.NameOn(target), [=] { return plane->SinglePass(kShiftAdd.On(target)); });
  }

  rows.Open("12 bits, quality 75", "scalar 8-bit islow",
            [=] { return plane->Libjpeg(JDCT_ISLOW, false); });
  for (const char* target : support::Targets()) {
    if (!IsMainTarget(target)) continue;
    rows.Add(kShiftAdd.NameOn(target), [=] { return deep->Library(kShiftAdd.On(target, 12), 1); });
  }
}

void AddThreads(const std::string& section, const Lazy<Plane>& plane, Rows& rows) {
  const char* best = support::Targets().front();
  const auto on = [=](int threads) {
    return [=] { return plane->Library(kShiftAdd.On(best), threads); };
  };
  rows.Open(section, std::string(best) + ", 1 thread", on(1));
  for (const int threads : ThreadCounts()) {
    if (threads > 1) rows.Add(std::string(best) + ", " + ThreadsName(threads), on(threads));
  }
}

}  // namespace

void AddTransforms(const Image& photograph, Rows& rows) {
  const auto luma = [&photograph] { return Component(photograph, 0); };
  const auto large = [&photograph] {
    return Component(Resized(photograph, 2 * kWidth, 2 * kHeight), 0);
  };
  const Lazy<Plane> plane = AtQuality(luma, 75);
  AddPhotograph(plane, rows);
  AddOtherContent(luma, rows);
  AddCallPatterns(plane, AtQuality([=] { return TwelveBit(luma()); }, 75, 12), rows);
  AddThreads("threads, 1080p", plane, rows);
  AddThreads("threads, 4K", AtQuality(large, 75), rows);
}

}  // namespace bench
