#include "runtime/exactjpeg/encode/repack.h"

#include <algorithm>
#include <string>
#include <utility>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/metadata/strip.h"
#include "runtime/exactjpeg/readers/jpeg/coefficients.h"
#include "runtime/exactjpeg/readers/jpeg/markers.h"

namespace exactjpeg {
namespace {

// Of the switches that can go with -repack or -size, one that would change this picture's pixels.
const char* ChangesPixels(const Switches& switches, const Picture& picture) {
  std::vector<SampleFactors> sampling = switches.sampling;
  sampling.resize(picture.components());
  if (!switches.sampling.empty() && picture.components() > 1 && sampling != picture.jpeg_sampling) {
    return "-sample";
  }
  if (switches.colour_space.value_or(picture.colour_space) != picture.colour_space) {
    return switches.colour_space == JCS_RGB ? "-rgb" : "-grayscale";
  }
  const int depth = switches.precision.value_or(switches.web ? 8 : picture.depth);
  if (depth != picture.depth) return "-precision";
  return ChangesAnyPixels(switches);
}

// Equal tables share a number, whatever numbers they had.
OutputSpec FrameOf(JpegCoefficients& source) {
  const Picture& picture = source.picture();
  OutputSpec spec;
  spec.colour_space = picture.colour_space;
  for (size_t index = 0; index < picture.components(); ++index) {
    const Divisors divisors = source.DivisorsOf(index);
    const auto number = std::ranges::find(spec.tables, divisors) - spec.tables.begin();
    if (number == std::ssize(spec.tables)) spec.tables.push_back(divisors);
    const auto [h_samp, v_samp] = picture.jpeg_sampling[index];
    spec.components.push_back({h_samp, v_samp, static_cast<int>(number), nullptr});
  }
  return spec;
}

// Where an MCU would have too many blocks, each component needs scans of its own.
void SeparateIfNeeded(OutputSpec& spec) {
  int blocks = 0;
  for (const exactdct_component& component : spec.components) {
    blocks += component.across * component.down;
  }
  if (blocks <= C_MAX_BLOCKS_IN_MCU || spec.components.size() == 1 || !spec.scans.empty()) return;
  const bool progressive = std::exchange(spec.progressive, false) || spec.web;
  for (int index = 0; index < std::ssize(spec.components); ++index) {
    if (progressive) spec.scans.push_back({1, {index}, 0, 0, 0, 0});
    spec.scans.push_back({1, {index}, progressive ? 1 : 0, DCTSIZE2 - 1, 0, 0});
  }
}

// A script may leave bits out. The encoder checks that those it has come in order.
bool CodesEveryBit(const std::vector<exactdct_scan>& scans, size_t components) {
  int64_t finished = 0;
  for (const exactdct_scan& scan : scans) {
    if (scan.low == 0) finished += int64_t{scan.component_count} * (scan.last - scan.first + 1);
  }
  return scans.empty() || finished >= static_cast<int64_t>(components) * DCTSIZE2;
}

class Repacker {
 public:
  Repacker(const Switches& switches, const JpegFile& file, size_t threads)
      : switches_(switches),
        file_(file),
        threads_(threads),
        source_(file, switches.repack ? switches.max_memory : 0),
        picture_(source_.picture()) {}

  std::optional<Bytes> Run() {
    if (const char* name = ChangesPixels(switches_, picture_)) {
      return Refuse(name, "changes pixels, so it cannot go with -repack");
    }
    if (!CodesEveryBit(switches_.scans, picture_.components())) {
      return Refuse(switches_.scans_path, "leaves bits out, so it cannot go with -repack");
    }
    source_.Read();
    const OutputSpec frame = FrameOf(source_);
    const auto is_coarse = [](const Divisors& table) {
      return std::ranges::max(table) > UINT8_MAX;
    };
    if (switches_.baseline && std::ranges::any_of(frame.tables, is_coarse)) {
      return Refuse("-baseline", "changes pixels, so it cannot go with -repack");
    }
    if (FitsUntouched()) {
      Bytes jpeg = file_.coded;
      Append(jpeg, View(file_.trailer));
      return jpeg;
    }

    std::optional<Bytes> best = Smallest(frame);
    if (!best) return std::nullopt;
    Bytes jpeg = Preamble();
    Append(jpeg, View(*best));
    const size_t size = jpeg.size();
    AppendTrailer(picture_.metadata, jpeg);
    if (switches_.max_size == 0 || jpeg.size() <= switches_.max_size) return jpeg;
    if (switches_.repack) throw SizeError(switches_, picture_, size);
    return std::nullopt;
  }

 private:
  // Without -repack, the pixels can still be encoded.
  std::nullopt_t Refuse(const std::string& subject, const std::string& cause) const {
    if (switches_.repack) throw Error(subject, cause);
    return std::nullopt;
  }

  bool AsksForProgression() const { return switches_.progressive || !switches_.scans.empty(); }

  bool AsksForScans() const {
    return AsksForProgression() || switches_.optimize || switches_.arithmetic || switches_.baseline;
  }

  // Players, cameras and hardware decoders expect it of a frame.
  bool MustBeSequential() const {
    return !AsksForProgression() && (switches_.optimize || switches_.baseline || file_.is_frame);
  }

  bool AsksForRestarts() const {
    return switches_.restart_rows != 0 || switches_.restart_mcus != 0;
  }

  // Then even a signature stays true.
  bool FitsUntouched() {
    return !switches_.repack && !switches_.strip && switches_.icc_profile.empty() &&
           !switches_.optimize && !switches_.web && MayStay() &&
           View(file_.coded).ends_with("\xff\xd9") &&
           file_.coded.size() + file_.trailer.size() <= switches_.max_size;
  }

  // Whether the file's own scans are of the form that is asked for. No browser has arithmetic
  // coding.
  bool MayStay() {
    if (AsksForRestarts() || AsksForProgression() || switches_.arithmetic) return false;
    if (switches_.baseline) return file_.is_baseline;
    return MustBeSequential() ? source_.is_sequential_huffman()
                              : !switches_.web || !source_.is_arithmetic();
  }

  // A Huffman code takes a bit at least, and a sign another.
  bool CannotFit() {
    return switches_.max_size != 0 && !switches_.repack && !switches_.arithmetic &&
           source_.CountNonzeroAc() / 4 > switches_.max_size;
  }

  std::vector<OutputSpec> Forms(const OutputSpec& frame) const {
    std::vector<OutputSpec> forms(AsksForScans() || MustBeSequential() ? 1 : 3, frame);
    if (forms.size() == 1) {
      SetScans(switches_, forms[0]);
      forms[0].web = switches_.web && switches_.progressive;
      forms[0].optimise = true;
    } else {
      forms[0].optimise = forms[1].progressive = forms[2].web = true;
    }
    std::ranges::for_each(forms, SeparateIfNeeded);
    return forms;
  }

  // All that follows the start marker and the metadata.
  std::optional<Bytes> Smallest(const OutputSpec& frame) {
    std::optional<Bytes> best;
    if (MayStay()) best = WithoutMarkers(file_);
    const auto has_zero = [](const Divisors& table) { return std::ranges::min(table) == 0; };
    const char* obstacle = source_.IsSmoothed() ? "lacks scans, which decoders make up for"
                           : std::ranges::any_of(frame.tables, has_zero) ? "has a divisor of 0"
                                                                         : nullptr;
    try {
      if (obstacle == nullptr && !CannotFit()) {
        for (const OutputSpec& form : Forms(frame)) {
          Bytes jpeg;
          MakeCoder(switches_, picture_, form, threads_, AppendTo(jpeg))->Encode(source_.planes());
          CopyComponentNames(file_, jpeg);
          jpeg.erase(jpeg.begin(), jpeg.begin() + kStartMarker.size());
          if (best && best->size() <= jpeg.size()) continue;
          best = std::move(jpeg);
          recoding_ = Recoding::kFromCoefficients;
        }
      }
    } catch (const RangeError&) {
      obstacle = "has a coefficient that is out of range";
    }
    if (best || obstacle == nullptr) return best;
    if (switches_.repack && !AsksForScans() && !AsksForRestarts()) return WithoutMarkers(file_);
    return Refuse(file_.name, std::string(obstacle) +
                                  ", so its scans must stay; use -repack with no switch for them");
  }

  Bytes Preamble() {
    Metadata& metadata = picture_.metadata;
    metadata = CarryMetadata(file_, ReadOptionsOf(switches_), recoding_);
    const bool is_rgb = picture_.components() == 3;
    if (switches_.strip) Strip(metadata, switches_.keeps, is_rgb, file_.name);
    const auto has_jfif = [](const auto& all) {
      return std::ranges::any_of(all, Having(kJfifLabel));
    };
    if (has_jfif(file_.markers) && !has_jfif(metadata.markers)) {
      // It followed a scan. Ahead of them, it would make decoders take RGB for YCbCr.
      const OutputTraits output = {picture_.colour_space != JCS_RGB, false, switches_.icc_profile};
      metadata.markers = MarkersFor(output, metadata, file_.name);
    } else if (!switches_.icc_profile.empty()) {
      SetIccProfile(metadata.markers, View(switches_.icc_profile));
    }
    return StartOfJpeg(metadata.markers);
  }

  const Switches& switches_;
  const JpegFile& file_;
  const size_t threads_;
  JpegCoefficients source_;
  Picture picture_;
  Recoding recoding_ = Recoding::kNone;  // of the smallest form so far
};

}  // namespace

std::optional<Bytes> KeepCoefficients(const Switches& switches, const JpegFile& file,
                                      size_t threads) {
  if (switches.repack && file.is_lossless) {
    throw Error(file.name, "is lossless JPEG, which has no coefficients for -repack");
  }
  if (!switches.repack && (switches.max_size == 0 || file.is_lossless)) return std::nullopt;
  return Repacker(switches, file, threads).Run();
}

// The file as it is may fit first, and then its repacked form.
size_t SmallestSize(Switches switches, const JpegFile& file, size_t threads, size_t encoded) {
  switches.max_size = encoded - 1;
  while (const std::optional<Bytes> kept = KeepCoefficients(switches, file, threads)) {
    switches.max_size = kept->size() - 1;
  }
  return switches.max_size + 1;
}

std::optional<Bytes> RepackInstead(Switches switches, const JpegFile& file, size_t threads) {
  if (file.is_lossless || !switches.tables.empty()) return std::nullopt;
  switches.max_size = 0;
  return Repacker(switches, file, threads).Run();
}

}  // namespace exactjpeg
