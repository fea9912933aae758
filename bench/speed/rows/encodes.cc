// Which whole encodes are timed. Unless a section's name says otherwise: 4:2:0, quality 75, one
// pass. Rows named for a target go through the hook, and the others use the best target.
#include "bench/speed/rows/catalogue.h"
#include "bench/speed/rows/encoding.h"

namespace bench {
namespace {

void AddLibrary(const Lazy<Encoding>& encoding, int threads, Shown shown, Rows& rows) {
  const exactdct_options options = kShiftAdd.On(support::Targets().front());
  rows.Add(
      "library, " + ThreadsName(threads), [=] { return encoding->Library(options, threads); },
      shown);
}

void AddSection(const std::string& name, const std::function<Image()>& image,
                const EncodeCase& settings, Shown shown, Rows& rows) {
  const Lazy<Encoding> encoding([=] { return Encoding(image(), settings); });
  rows.Open("encode " + name, kIslow, [=] { return encoding->Libjpeg(); });
  for (const char* target : support::Targets()) {
    const auto add = [&](const Method& method, Shown when) {
      rows.Add(
          method.NameOn(target), [=] { return encoding->Hooked(method.On(target)); }, when);
    };
    if (IsMainTarget(target)) {
      add(kShiftAdd, shown);
      if (shown == Shown::kByDefault) add(kMultiply, Shown::kOnRequest);
    } else if (target != std::string_view("scalar")) {
      add(kShiftAdd, Shown::kOnRequest);
    }
  }
  for (const int threads : ThreadCounts()) AddLibrary(encoding, threads, shown, rows);
}

// Both sides encode as many pictures as there are threads: ours in turn, each on all the threads,
// and the peer side by side. So the ratio is the share that threads reach of what the cores can do
// at that moment, whatever else loads the host.
void AddScaling(const std::string& name, const Image& photograph, const EncodeCase& settings,
                Rows& rows) {
  const exactdct_options options = kShiftAdd.On(support::Targets().front());
  for (const int threads : ThreadCounts()) {
    if (threads == 1) continue;
    const auto count = static_cast<size_t>(threads);
    const Lazy<std::vector<Encoding>> encodings([=, &photograph] {
      return std::vector(count, Encoding(Resized(photograph, 2 * kWidth, 2 * kHeight), settings));
    });
    const auto all_of = [=](const Contender& one, const std::function<void()>& run) {
      return Contender{run, count * one.blocks, count, threads};
    };
    rows.Open("encode 4K from " + name, std::to_string(threads) + " separate encoders", [=] {
      std::vector<Contender> each;
      for (Encoding& encoding : *encodings) each.push_back(encoding.Library(options, 1));
      return all_of(each[0], [each, threads] {
#pragma omp parallel for num_threads(threads)
        for (int i = 0; i < threads; ++i) each[static_cast<size_t>(i)].run();
      });
    });
    rows.Add("library, " + ThreadsName(threads), [=] {
      std::vector<Contender> each;
      for (Encoding& encoding : *encodings) each.push_back(encoding.Library(options, threads));
      return all_of(each[0], [each] {
        for (const Contender& one : each) one.run();
      });
    });
  }
}

}  // namespace

void AddEncodes(const Image& photograph, Rows& rows) {
  const auto frame = [&photograph] { return photograph; };
  const auto headline = [&](const std::string& name, const EncodeCase& settings) {
    AddSection("1080p from " + name, frame, settings, Shown::kByDefault, rows);
  };
  headline("planes", {.input = Input::kPlanes});
  headline("planes, quality 90", {.input = Input::kPlanes, .quality = 90});
  headline("RGB", {});
  headline("RGB, optimised", {.coding = ScanCoding::kOptimised});
  headline("RGB, progressive", {.coding = ScanCoding::kProgressive});

  const auto other = [&](const std::string& name, const std::function<Image()>& image,
                         const EncodeCase& settings) {
    AddSection(name, image, settings, Shown::kOnRequest, rows);
  };
  other("1080p from RGB, quality 100", frame, {.quality = 100});
  other("1080p from RGB, 4:4:4", frame, {.subsampled = false});
  other("1080p from grey", frame, {.input = Input::kGrey});
  other("noise, quality 100", ColourNoise, {.quality = 100});
  other("noise, quality 100, progressive", ColourNoise,
        {.coding = ScanCoding::kProgressive, .quality = 100});
  other("screenshot", [] { return FromGrey(Screenshot()); }, {});
  other("text", [] { return FromGrey(Text()); }, {});

  // Many different ones, since a branch predictor would learn a single small picture by heart.
  const auto tiles = [&photograph] { return Resized(photograph, kWidth, 64); };
  constexpr size_t kTiles = kWidth / 64;
  other("64x64 from RGB", tiles, {.pictures = kTiles});
  other("64x64 from RGB, optimised", tiles, {.coding = ScanCoding::kOptimised, .pictures = kTiles});
  other("64x64 from RGB, progressive", tiles,
        {.coding = ScanCoding::kProgressive, .pictures = kTiles});

  const auto larger_tiles = [&photograph] { return Resized(photograph, 7 * 256, 256); };
  other("256x256 from RGB", larger_tiles, {.pictures = 7});

  AddScaling("planes", photograph, {.input = Input::kPlanes}, rows);
  AddScaling("RGB", photograph, {}, rows);
  AddScaling("RGB, optimised", photograph, {.coding = ScanCoding::kOptimised}, rows);
  AddScaling("RGB, progressive", photograph, {.coding = ScanCoding::kProgressive}, rows);
}

}  // namespace bench
