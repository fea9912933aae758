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

constexpr size_t kMaxInflatedText = 8 << 20;
constexpr std::string_view kRawProfile = "Raw profile type ";

bool IsOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

std::string_view Unlabelled(std::string_view data, const Label& label) {
  return data.starts_with(label.text) ? data.substr(label.text.size()) : data;
}

// Whether such a text may give the orientation, the colours, or what -except keeps.
bool SurvivesStrip(std::string_view keyword, const Keeps& keeps) {
  const std::string kind = Lowercase(Slice(keyword, kRawProfile.size()));
  if (keeps.copyright &&
      (IsCredit(std::string(keyword) + ":") || IsOneOf(kind, {"iptc", "8bim"}))) {
    return true;
  }
  return keyword == kXmpKeyword ||
         (keyword.starts_with(kRawProfile) && IsOneOf(kind, {"exif", "app1", "xmp", "icc", "icm"}));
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

  void Sort(const Chunk& chunk) {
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
      SortText(chunk);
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
  using DataByKind = std::map<std::string, std::string>;

  // libpng warns of their faults, but does not look at them after the pixels.
  void CheckUsedByLibpng(const Chunk& chunk) const {
    if (chunk.follows_pixels) {
      Warn(name_, "its " + chunk.name + " chunk is out of place, and is left out");
    } else if (chunk.name == "bKGD" && findings_.hides_background) {
      options_.LeaveOut(name_,
                        "its bKGD colour is left out: transparency goes onto white, unless "
                        "-background names a colour");
    }
  }

  // A JPEG has one of each of these. Writers often repeat them, word for word.
  void KeepFirst(DataByKind& parts, const std::string& kind, std::string_view data) {
    if (parts.emplace(kind, data).first->second == data) return;
    options_.LeaveOut(name_, "a second, different " + kind + " is left out");
    if (kind == "Exif") ShowToStrip(kExifLabel, data);
    if (kind == "XMP") ShowToStrip(kXmpLabel, data);
  }

  // What a JPEG cannot hold may still give the orientation or colours, before Strip drops it.
  void ShowToStrip(const Label& label, std::string_view data) {
    if (options_.strip) from_text_.push_back(Labelled(label, data));
  }

  void SortText(const Chunk& chunk) {
    if (options_.strip && !SurvivesStrip(KeywordOf(chunk), options_.keeps)) return;
    const bool is_stripped_xmp = options_.strip && KeywordOf(chunk) == kXmpKeyword;
    const auto parsed = ParsePngText(chunk, is_stripped_xmp ? stripped_xmp_room_ : room_);
    if (room_ == 0) {
      throw Error(name_, std::string("its text inflates to more than the limit of 8 MiB; ") +
                             (options_.strip ? "" : "-strip drops it, and ") +
                             "-maxpixels 0 lifts the limit");
    }
    if (!parsed) {
      return options_.LeaveOut(name_, "a " + chunk.name + " chunk is left out: it is malformed");
    }
    const auto& [keyword, translation, text] = *parsed;
    if (text.empty() || IsOneOf(keyword, {"date:create", "date:modify", "date:timestamp"})) return;
    if (keyword == kXmpKeyword) {
      KeepFirst(kept_, "XMP", text);
    } else if (keyword.starts_with(kRawProfile)) {
      const std::optional<std::string> data = ParseRawProfile(text);
      if (data && SortRawProfile(Lowercase(keyword.substr(kRawProfile.size())), *data)) return;
      options_.LeaveOut(name_, "its \"" + keyword.substr(0, 79) + "\" is left out");
    } else {
      const std::string title = keyword + (translation.empty() ? "" : " (" + translation + ")");
      AppendComment(from_text_, title == "Comment" ? text : title + ": " + text);
    }
  }

  bool SortRawProfile(const std::string& kind, std::string_view data) {
    if (kind == "xmp" || (kind == "app1" && data.starts_with(kXmpLabel.text))) {
      KeepFirst(kept_, "XMP", Unlabelled(data, kXmpLabel));
    } else if (kind == "exif" || kind == "app1") {
      data = Unlabelled(data, kExifLabel);
      if (!data.starts_with("II") && !data.starts_with("MM")) return false;
      if (text_exif_.empty()) text_exif_ = data;  // an eXIf chunk, even a later one, outranks it
      if (text_exif_ != data) ShowToStrip(kExifLabel, data);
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
  void AppendExif(std::vector<Marker>& markers, std::string_view tiff, uint32_t orientation) {
    if (!tiff.empty()) {
      if (orientation != 0 && orientation != std::max(OrientationOf(tiff).value_or(1), 1U)) {
        Warn(name_, "its orNT chunk gives another orientation than its Exif, and is left out");
      }
      if (kExifLabel.text.size() + tiff.size() <= kMaxMarkerSize) {
        return markers.push_back(Labelled(kExifLabel, tiff));
      }
      options_.LeaveOut(name_, "its Exif is too large for JPEG, so only the orientation is kept");
      orientation = OrientationOf(tiff).value_or(1);
      ShowToStrip(kExifLabel, tiff);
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
  DataByKind colour_;
  DataByKind kept_;
  std::string text_exif_;
  std::vector<Marker> from_text_;
  // One more than the limit, so that only a text that is past it leaves none.
  size_t room_ = options_.HasLimits() ? kMaxInflatedText + 1 : SIZE_MAX;
  size_t stripped_xmp_room_ = kMaxInflatedText / 8;  // its start will do for the orientation
};

}  // namespace

Metadata CarryChunks(const std::vector<Chunk>& chunks, const PngFindings& findings,
                     const Picture& picture, const ReadOptions& options) {
  ChunkSorter sorter(findings, picture, options);
  for (const Chunk& chunk : chunks) sorter.Sort(chunk);
  return sorter.Finish();
}

}  // namespace exactjpeg
