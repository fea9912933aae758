#include "runtime/exactjpeg/readers/jpeg/file.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace exactjpeg {
namespace {

// Every scan is a pass over the whole picture, and may take only a few bytes of the file.
constexpr int kMaxInputScans = 500;

// So a picture at the limit of pixels may have this many, and a smaller one more. A scan that
// repeats finished coefficients, which T.81 forbids, counts as this many itself.
constexpr uint64_t kUsualScans = 20;

constexpr int kSof0 = 0xc0;
constexpr int kSoi = 0xd8;
constexpr int kSos = 0xda;
constexpr int kJpegLsFrame = 0xf7;

bool IsSof(int code) { return code >> 4 == 0xc && code != 0xc4 && code != 0xc8 && code != 0xcc; }

bool IsMetadata(int code) { return code >> 4 == kApp0 >> 4 || code == kComment; }

// Stuffed and fill bytes, and the markers that have no data and may stand within a scan.
bool StaysInScan(uint8_t code) { return code <= 1 || code == 0xff || (code & ~7) == JPEG_RST0; }

// From a start marker to the end marker, or failing that, to the next start or the input's end.
class SegmentWalk {
 public:
  SegmentWalk(InputFile& input, const ReadOptions& options, JpegFile& file)
      : input_(input), options_(options), file_(file) {}

  // libjpeg judges the segments, and any bytes between them.
  void Run() {
    Copy(2);
    int code = CopyToMarker();
    while (code != InputFile::kEnd && code != kSoi && code != JPEG_EOI) {
      const size_t start = file_.coded.size();
      CopySegment(static_cast<uint8_t>(code));
      const size_t end = file_.coded.size();
      const int copied = std::exchange(code, CopyToMarker());
      if (IsMetadata(copied)) continue;
      file_.coding.push_back({start, (copied == kSos ? file_.coded.size() : end) - start});
    }
    if (code == JPEG_EOI) file_.coding.push_back({file_.coded.size(), 2});
    code == JPEG_EOI ? Copy(2) : CheckOpenEnd();
    if (std::ranges::any_of(components_, [](const auto& entry) { return !entry.second.scanned; })) {
      throw Error(file_.name, "lacks the scans of a component");
    }
  }

 private:
  struct ComponentProgress {
    bool scanned = false;
    uint64_t finished = 0;  // a bit for each coefficient
  };

  Error Truncated() const { return {file_.name, "truncated: the JPEG data ends early"}; }

  void Copy(size_t count) {
    const std::string_view data = input_.Peek(count);
    Append(file_.coded, data);
    input_.Skip(data.size());
  }

  // Returns the marker's code, without consuming the marker.
  int CopyToMarker() {
    while (input_.Peek(2).size() == 2) {
      const std::string_view data = input_.Buffered();
      size_t at = data.find('\xff');
      while (at < data.size() - 1 && StaysInScan(BytesOf(data)[at + 1])) {
        at = data.find('\xff', at + 1);
      }
      Copy(std::min(at, data.size()));
      if (at < data.size() - 1) return BytesOf(data)[at + 1];
    }
    Copy(1);
    return InputFile::kEnd;
  }

  void CopySegment(uint8_t code) {
    const size_t size = 2 + std::max<size_t>(BigEndian(input_.Peek(4), 2, 2), 2);
    const std::string_view segment = input_.Peek(size);
    if (segment.size() < size) throw Truncated();
    const std::string_view data = segment.substr(4);
    if (code == kJpegLsFrame) throw JpegLsError(input_);
    if (IsSof(code)) NoteFrame(code, data);
    if (code == kSos) NoteScan(data);
    if (IsMetadata(code)) {
      file_.markers.push_back({code, std::string(data), file_.coded.size() + kMarkerHeaderSize});
    }
    Copy(size);
  }

  // The size is checked here, so that a refusal does not wait for the rest of the file.
  void NoteFrame(uint8_t code, std::string_view header) {
    const bool arithmetic = (code & 8) != 0;
    progressive_ = (code & 3) == 2;
    file_.is_lossless = (code & 3) == 3;
    file_.is_baseline = code == kSof0;
    file_.width = BigEndian(header, 3, 2);
    file_.height = BigEndian(header, 1, 2);
    CheckSize(arithmetic || progressive_ ? Storage::kCostly : Storage::kCompressed);
    for (size_t at = 6; at < header.size(); at += 3) {
      components_[header[at]] = {};
      file_.component_names += header[at];
    }
  }

  void CheckSize(Storage storage) const {
    options_.CheckSize(file_.name, file_.width, file_.height, storage);
  }

  void NoteScan(std::string_view header) {
    if (++scans_ > kMaxInputScans) {
      throw Error(file_.name, "has more than " + std::to_string(kMaxInputScans) + " scans");
    }
    if (scans_ == 1) file_.first_scan = file_.coded.size();
    const size_t end = 1 + 2 * size_t{BigEndian(header, 0, 1)};
    const uint32_t first = BigEndian(header, end, 1) & 63;
    const uint32_t last = BigEndian(header, end + 1, 1) & 63;
    const uint64_t band =
        progressive_ ? UINT64_MAX << first & UINT64_MAX >> (63 - last) : UINT64_MAX;
    const bool has_lowest_bit = !progressive_ || (BigEndian(header, end + 2, 1) & 15) == 0;
    bool repeats = false;
    for (size_t at = 1; at < std::min(end, header.size()); at += 2) {
      ComponentProgress& component = components_[header[at]];
      repeats = repeats || (component.finished & band) != 0;
      component = {true, component.finished | (has_lowest_bit ? band : 0)};
    }
    if (scans_ == 2 && file_.width != 0) CheckSize(Storage::kCostly);  // libjpeg holds it all
    CountWork(repeats);
  }

  void CountWork(bool repeats) {
    weighted_scans_ += repeats ? kUsualScans : 1;
    const uint64_t limit = std::max(options_.max_pixels.value_or(0), kDefaultMaxPixels);
    if (options_.HasLimits() && weighted_scans_ > kUsualScans &&
        weighted_scans_ * file_.width * file_.height > kUsualScans * limit) {
      throw Error(file_.name, std::string(repeats ? "repeats finished coefficients, in scans that"
                                                  : "has so many scans that they") +
                                  " take more work than the limit of " + std::to_string(limit) +
                                  " pixels allows; -maxpixels 0 lifts it");
    }
  }

  // With no end marker, the file is whole only if no scan could follow.
  void CheckOpenEnd() {
    const auto unfinished = [](const auto& entry) { return entry.second.finished != UINT64_MAX; };
    if (scans_ == 0 || std::ranges::any_of(components_, unfinished)) throw Truncated();

    // A copy that failed may end in a run of zeros, which would decode as pixels.
    constexpr std::string_view kRun("\0\0\0", 3);
    Bytes& coded = file_.coded;
    while (std::equal(kRun.begin(), kRun.end(), coded.rbegin())) coded.pop_back();
  }

  InputFile& input_;
  const ReadOptions& options_;
  JpegFile& file_;
  std::map<char, ComponentProgress> components_;
  bool progressive_ = false;
  int scans_ = 0;
  uint64_t weighted_scans_ = 0;
};

}  // namespace

JpegFile ReadJpegFile(InputFile& input, const ReadOptions& options, const std::string& name) {
  JpegFile file;
  file.name = name;
  file.input_name = input.name();
  SegmentWalk(input, options, file).Run();
  return file;
}

Bytes WithoutMarkers(const JpegFile& file) {
  Bytes rest;
  for (const auto& [offset, size] : file.coding) {
    Append(rest, Slice(View(file.coded), offset, size));
  }
  return rest;
}

void CopyComponentNames(const JpegFile& file, Bytes& jpeg) {
  const std::string& names = file.component_names;
  if (std::set(names.begin(), names.end()).size() < names.size()) return;
  const std::string_view data = View(jpeg);
  std::string ours;
  for (size_t at = 0; at + 2 < data.size() && ours != names;
       at = std::min(data.find('\xff', at), data.size())) {
    const uint8_t code = jpeg[at + 1];
    for (size_t i = 0; IsSof(code) && i < names.size(); ++i) {
      ours += static_cast<char>(std::exchange(jpeg[at + 10 + 3 * i], BytesOf(names)[i]));
    }
    for (size_t i = 0; code == kSos && i < jpeg[at + 4]; ++i) {
      jpeg[at + 5 + 2 * i] = BytesOf(names)[ours.find(data[at + 5 + 2 * i])];
    }
    at += 2 + (StaysInScan(code) || code == kSoi ? 0 : BigEndian(data, at + 2, 2));
  }
}

JpegOutline PeekJpeg(InputFile& input, size_t at, bool whole) {
  JpegOutline outline;
  for (at += kStartMarker.size(); whole || outline.width == 0;) {
    const std::string_view next = Slice(input.Peek(at + 9), at);
    const auto code = static_cast<uint8_t>(BigEndian(next, 1, 1));
    if (next.size() < 2 || next.starts_with(kStartMarker)) break;
    if (next[0] != '\xff' || StaysInScan(code)) {
      ++at;
    } else if (code == JPEG_EOI) {
      at += 2;
      break;
    } else {
      if (IsSof(code)) outline = {BigEndian(next, 7, 2), BigEndian(next, 5, 2)};
      at += 2 + BigEndian(next, 2, 2);
    }
  }
  outline.end = at;
  return outline;
}

}  // namespace exactjpeg
