#include "runtime/exactjpeg/readers/png/metadata.h"

#include <algorithm>
#include <initializer_list>
#include <map>

#include "runtime/exactjpeg/metadata/exif.h"
#include "runtime/exactjpeg/metadata/packing.h"
#include "runtime/exactjpeg/metadata/profile.h"
#include "runtime/exactjpeg/readers/png/colour.h"
#include "runtime/exactjpeg/readers/png/text.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxInflatedText = 64 << 20;

bool IsOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

std::string_view Unlabelled(std::string_view data, const Label& label) {
  return data.starts_with(label.text) ? data.substr(label.text.size()) : data;
}

class ChunkSorter {
 public:
  ChunkSorter(const PngFindings& findings, const Picture& picture, const ReadOptions& options)
      : findings_(findings),
        name_(picture.name),
        grey_(picture.components() == 1),
        options_(options) {
    if (!findings.icc_profile.empty()) colour_["iCCP"] = findings.icc_profile;
  }

  void Take(const Chunk& chunk) {
    const std::string& kind = chunk.name;
    // A time stamp, and hints for decoders that say nothing that the pixels do not.
    if (IsOneOf(kind, {"tIME", "sBIT", "hIST", "sPLT", "iDOT", "fcTL"})) return;

    if (std::ranges::count(kChunksOfLibpng, kind) > 0) {
      CheckUsedByLibpng(chunk);
    } else if (chunk.damaged) {
      Warn(name_, "its " + kind + " chunk is damaged, and is left out");
    } else if (IsOneOf(kind, {"cICP", "sRGB", "cHRM", "gAMA"})) {
      KeepFirst(colour_, kind, chunk.data);
    } else if ((kind == "pHYs" && chunk.data.size() == 9) ||
               (kind == "orNT" && chunk.data.size() == 1 && BigEndian(chunk.data, 0, 1) <= 8)) {
      KeepFirst(kept_, kind, chunk.data);
    } else if (kind == "eXIf") {
      KeepFirst(kept_, "Exif", Unlabelled(chunk.data, kExifLabel));
    } else if (IsOneOf(kind, {"tEXt", "zTXt", "iTXt"})) {
      TakeText(chunk);
    } else if (kind == "acTL" || kind == "fdAT") {
      if (kind == "acTL" && BigEndian(chunk.data, 0, 4) <= 1) return;
      Warn(name_, "is animated, and holds more pictures than the first");
    } else {
      options_.LeaveOut(name_, "its " + kind + " chunk is left out");
    }
  }

  // Exif comes first, where its readers look for it.
  Metadata Finish() {
    Metadata metadata;
    std::vector<Marker>& markers = metadata.markers;
    if (!text_exif_.empty()) KeepFirst(kept_, "Exif", text_exif_);
    AppendExif(markers, kept_["Exif"], BigEndian(kept_["orNT"], 0, 1));
    if (kept_.contains("XMP")) AppendXmp(markers, kept_["XMP"]);
    if (!options_.replaces_profile) {
      SetIccProfile(markers, ChoosePngProfile(colour_, grey_ || options_.grey, name_));
    }
    markers.insert(markers.end(), from_text_.begin(), from_text_.end());
    if (kept_.contains("pHYs")) metadata.density = DensityOf(kept_["pHYs"]);
    return metadata;
  }

 private:
  using Parts = std::map<std::string, std::string>;

  // libpng warns of their faults, but does not look at them after the pixels.
  void CheckUsedByLibpng(const Chunk& chunk) const {
    if (chunk.follows_pixels) {
      Warn(name_, "its " + chunk.name + " chunk is out of place, and is left out");
    } else if (chunk.name == "bKGD" && findings_.hides_background) {
      options_.LeaveOut(name_, "its bKGD colour is left out: transparency goes onto white");
    }
  }

  // A JPEG has one of each of these. Writers often repeat them, word for word.
  void KeepFirst(Parts& parts, const std::string& kind, std::string_view data) {
    if (parts.emplace(kind, data).first->second == data) return;
    options_.LeaveOut(name_, "a second, different " + kind + " is left out");
  }

  void TakeText(const Chunk& chunk) {
    constexpr std::string_view kRawProfile = "Raw profile type ";
    const std::optional<PngText> parsed = ParsePngText(chunk, room_);
    if (!parsed) {
      return options_.LeaveOut(
          name_, "a " + chunk.name + " chunk is left out: " +
                     (room_ == 0 ? "the text inflates to over 64 MiB" : "it is malformed"));
    }
    const auto& [keyword, translation, text] = *parsed;
    if (text.empty() || IsOneOf(keyword, {"date:create", "date:modify", "date:timestamp"})) return;
    if (keyword == kXmpKeyword) {
      KeepFirst(kept_, "XMP", text);
    } else if (keyword.starts_with(kRawProfile)) {
      const std::optional<std::string> data = ParseRawProfile(text);
      if (data && TakeRawProfile(Lowercase(keyword.substr(kRawProfile.size())), *data)) return;
      options_.LeaveOut(name_, "its \"" + keyword.substr(0, 79) + "\" is left out");
    } else {
      const std::string title = keyword + (translation.empty() ? "" : " (" + translation + ")");
      AppendComment(from_text_, title == "Comment" ? text : title + ": " + text);
    }
  }

  bool TakeRawProfile(const std::string& kind, std::string_view data) {
    if (kind == "xmp" || (kind == "app1" && data.starts_with(kXmpLabel.text))) {
      KeepFirst(kept_, "XMP", Unlabelled(data, kXmpLabel));
    } else if (kind == "exif" || kind == "app1") {
      data = Unlabelled(data, kExifLabel);
      if (!data.starts_with("II") && !data.starts_with("MM")) return false;
      if (text_exif_.empty()) text_exif_ = data;  // an eXIf chunk, even a later one, outranks it
      return text_exif_ == data;
    } else if (kind == "iptc" || kind == "8bim") {
      AppendIptc(from_text_, data);
    } else if ((kind == "icc" || kind == "icm") && IsProfileFor(data, grey_)) {
      KeepFirst(colour_, "iCCP", data);
    } else {
      return false;
    }
    return true;
  }

  // `orientation` is that of ImageMagick's orNT chunk, or 0. Exif outranks it.
  void AppendExif(std::vector<Marker>& markers, std::string_view tiff, uint32_t orientation) const {
    if (!tiff.empty()) {
      if (orientation != 0 && orientation != OrientationOf(tiff)) {
        Warn(name_, "its orNT chunk gives another orientation than its Exif, and is left out");
      }
      if (kExifLabel.text.size() + tiff.size() <= kMaxMarkerSize) {
        return markers.push_back(Labelled(kExifLabel, tiff));
      }
      options_.LeaveOut(name_, "its Exif is too large for JPEG, so only the orientation is kept");
      orientation = OrientationOf(tiff);
    }
    if (const auto marker = OrientationAlone(orientation)) markers.push_back(*marker);
  }

  Density DensityOf(std::string_view data) const {
    const uint32_t x = BigEndian(data, 0, 4);
    const uint32_t y = BigEndian(data, 4, 4);
    if (data[8] == 0) return PixelShape(x, y);
    if (const auto density = DensityPerMetre(x, y); density && data[8] == 1) return *density;
    options_.LeaveOut(name_, "the density in its pHYs chunk does not fit JFIF, and is left out");
    return PixelShape(x, y);
  }

  const PngFindings& findings_;
  const std::string& name_;
  const bool grey_;
  const ReadOptions& options_;
  Parts colour_;
  Parts kept_;
  std::string text_exif_;
  std::vector<Marker> from_text_;
  size_t room_ = kMaxInflatedText;
};

}  // namespace

Metadata CarryChunks(const std::vector<Chunk>& chunks, const PngFindings& findings,
                     const Picture& picture, const ReadOptions& options) {
  ChunkSorter sorter(findings, picture, options);
  for (const Chunk& chunk : chunks) sorter.Take(chunk);
  return sorter.Finish();
}

}  // namespace exactjpeg
