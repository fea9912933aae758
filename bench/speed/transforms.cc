// Which transforms are timed, on which planes.
#include <omp.h>

#include "bench/speed/workload.h"
#include "tests/support/designs.h"

namespace bench {
namespace {

using support::QualityDivisors;
using Shared = std::shared_ptr<Workload>;

struct Method {
  const char* name;
  int frs, estimator;

  exactdct_options On(const char* target, int bits = 8) const {
    exactdct_options options = support::Options(bits, frs);
    options.estimator = estimator;
    options.target = target;
    return options;
  }
};

constexpr Method kShiftAdd = {"shift-add", EXACTDCT_FRS_EXACT, EXACTDCT_ESTIMATOR_SHIFT_ADD};
constexpr Method kMultiply = {"multiply", EXACTDCT_FRS_EXACT, EXACTDCT_ESTIMATOR_MULTIPLY};

std::string Name(const char* target, const Method& method) {
  return std::string(target) + " " + method.name;
}

// The best two vector targets.
std::vector<const char*> MainTargets() {
  std::vector<const char*> targets = support::Targets();
  targets.resize(targets.size() > 2 ? 2 : 1);
  return targets;
}

class Sections {
 public:
  explicit Sections(Contenders& contenders) : contenders_(contenders) {}

  template <class... Arguments>
  void Open(const std::string& section, Arguments&&... arguments) {
    section_ = section;
    workload_ = std::make_shared<Workload>(std::forward<Arguments>(arguments)...);
  }

  // Adds the contender that this member function of the open workload prepares.
  template <class Member, class... Arguments>
  void Add(const std::string& name, Member member, Arguments... arguments) {
    AddFrom(workload_, name, member, arguments...);
  }

  template <class Member, class... Arguments>
  void AddFrom(const Shared& workload, const std::string& name, Member member,
               Arguments... arguments) {
    contenders_.push_back(
        {section_, name, [=] { return std::invoke(member, *workload, arguments...); }});
  }

  void AddIslow() { Add("libjpeg-turbo islow", &Workload::Libjpeg, JDCT_ISLOW, true); }
  void AddHooked(const char* target, const Method& method) {
    Add(Name(target, method), &Workload::Hooked, method.On(target));
  }

  // Islow and the two estimators.
  void AddBrief(const std::string& section, const Picture& picture,
                const support::Divisors& divisors) {
    Open(section, picture, divisors);
    AddIslow();
    contenders_.back().brief = true;
    for (const Method& method : {kShiftAdd, kMultiply}) {
      for (const char* target : MainTargets()) AddHooked(target, method);
    }
  }

 private:
  Contenders& contenders_;
  std::string section_;
  Shared workload_;
};

void AddPhotograph(const Picture& photograph, Sections& sections) {
  sections.Open("photograph, quality 75", photograph, QualityDivisors(75));
  sections.AddIslow();
  sections.Add("libjpeg-turbo ifast", &Workload::Libjpeg, JDCT_IFAST, true);
  sections.Add("libjpeg-turbo float", &Workload::Libjpeg, JDCT_FLOAT, true);
#ifdef HAVE_FFMPEG
  sections.Add("FFmpeg, no quantiser", &Workload::Ffmpeg);
#endif
  sections.Add("widening copy", &Workload::WideningCopy);
  for (const char* target : support::Targets()) {
    for (const Method& method : {kShiftAdd, kMultiply}) sections.AddHooked(target, method);
    for (const support::Design& design : support::kDesigns) {
      sections.AddHooked(target, {design.name, design.frs, EXACTDCT_ESTIMATOR_DEFAULT});
    }
  }
}

void AddOtherContent(const Picture& photograph, Sections& sections) {
  sections.AddBrief("photograph, quality 95", photograph, QualityDivisors(95));
  sections.AddBrief("photograph, quality 100", photograph, QualityDivisors(100));
  sections.AddBrief("noise, quality 100", Noise(), QualityDivisors(100));

  const std::pair<std::string, Picture> synthetic[] = {
      {"screenshot", Tiled(support::Photograph("jxl/grayscale_patches.png"), kWidth, kHeight)},
      {"text", Text()},
      {"flat areas", FlatAreas()},
      {"gradient", Gradient()}};
  for (const auto& [name, picture] : synthetic) {
    sections.AddBrief(name + ", quality 75", picture, QualityDivisors(75));
    sections.AddBrief(name + ", quality 100", picture, QualityDivisors(100));
  }
  const HardPlane ties = HardCasePlane("tie"), near_ties = HardCasePlane("near");
  sections.AddBrief("a tie in every block", ties.picture, ties.divisors);
  sections.AddBrief("a near tie in every block", near_ties.picture, near_ties.divisors);
}

void AddCallPatterns(const Picture& photograph, Sections& sections) {
  const support::Divisors divisors = QualityDivisors(75);
  sections.Open("single pass, no entropy coding", photograph, divisors);
  sections.Add("libjpeg-turbo islow", &Workload::SinglePass, std::nullopt);
  for (const char* target : MainTargets()) {
    sections.Add(Name(target, kShiftAdd), &Workload::SinglePass, kShiftAdd.On(target));
  }

  sections.Open("12 bits, quality 75", TwelveBit(photograph), divisors, 12);
  sections.AddFrom(std::make_shared<Workload>(photograph, divisors), "scalar 8-bit islow",
                   &Workload::Libjpeg, JDCT_ISLOW, false);
  for (const char* target : MainTargets()) {
    sections.Add(Name(target, kShiftAdd), &Workload::Library, kShiftAdd.On(target, 12), 1);
  }

  const char* best = support::Targets().front();
  for (const size_t scale : {1, 2}) {
    sections.Open(scale == 1 ? "threads, 1080p" : "threads, 4K",
                  Tiled(photograph, scale * kWidth, scale * kHeight), divisors);
    sections.Add(std::string(best) + ", 1 thread", &Workload::Library, kShiftAdd.On(best), 1);
    for (int threads = 2; threads <= omp_get_num_procs(); threads *= 2) {
      sections.Add(std::string(best) + ", " + std::to_string(threads) + " threads",
                   &Workload::Library, kShiftAdd.On(best), threads);
    }
  }
}

}  // namespace

void AddTransforms(const Frame& frame, Contenders& contenders) {
  Sections sections(contenders);
  AddPhotograph(frame.planes[0], sections);
  AddOtherContent(frame.planes[0], sections);
  AddCallPatterns(frame.planes[0], sections);
}

}  // namespace bench
