#include "runtime/exactjpeg/readers/jpeg/file.h"

#include <algorithm>
#include <map>

#include "runtime/exactjpeg/readers/jpeg/markers.h"

namespace exactjpeg {
namespace {

// Every scan is a pass over the whole picture, and may take only a few bytes of the file.
constexpr int kMaxInputScans = 500;

constexpr int kSoi = 0xd8;
constexpr int kSos = 0xda;

bool IsSof(int code) { return code >> 4 == 0xc && code != 0xc4 && code != 0xc8 && code != 0xcc; }

// Stuffed and fill bytes, and the markers that have no data and may stand within a scan.
bool StaysInScan(uint8_t code) { return code <= 1 || code == 0xff || (code & ~7) == JPEG_RST0; }

// From a start marker to the end marker, or failing that, to the next start or the input's end.
class SegmentWalk {
 public:
  SegmentWalk(Input& input, const ReadOptions& options, JpegFile& file)
      : input_(input), options_(options), file_(file) {}

  // Returns the APPn and COM markers. libjpeg judges the other segments, and any bytes between.
  std::vector<Marker> Run() {
    Copy(2);
    int code = CopyToMarker();
    for (; code != Input::kEnd && code != kSoi && code != JPEG_EOI; code = CopyToMarker()) {
      CopySegment(static_cast<uint8_t>(code));
    }
    file_.has_end_marker = code == JPEG_EOI;
    file_.has_end_marker ? Copy(2) : CheckOpenEnd();
    if (std::ranges::any_of(components_, [](const auto& entry) { return !entry.second.scanned; })) {
      throw Error(file_.name, "lacks the scans of a component");
    }
    return std::move(markers_);
  }

 private:
  struct Component {
    bool scanned = false;
    uint64_t finished = 0;  // a bit for each coefficient
  };

  Error Truncated() const { return {file_.name, "truncated: the JPEG data ends early"}; }

  void Copy(size_t count) {
    const std::string_view data = input_.Peek(count);
    file_.coded.insert(file_.coded.end(), BytesOf(data), BytesOf(data) + data.size());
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
    return Input::kEnd;
  }

  void CopySegment(uint8_t code) {
    const size_t size = 2 + std::max<size_t>(BigEndian(input_.Peek(4), 2, 2), 2);
    const std::string_view segment = input_.Peek(size);
    if (segment.size() < size) throw Truncated();
    const std::string_view data = segment.substr(4);
    if (IsSof(code)) NoteFrame(code, data);
    if (code == kSos) NoteScan(data);
    if (code >> 4 == kApp0 >> 4 || code == kComment) markers_.push_back({code, std::string(data)});
    Copy(size);
  }

  // The size is checked here, so that a refusal does not wait for the rest of the file.
  void NoteFrame(uint8_t code, std::string_view header) {
    const bool arithmetic = (code & 8) != 0;
    progressive_ = (code & 3) == 2;
    Picture picture;
    picture.name = file_.name;
    picture.SetSize(BigEndian(header, 3, 2), BigEndian(header, 1, 2), options_, !arithmetic);
    for (size_t at = 6; at < header.size(); at += 3) components_[header[at]] = {};
  }

  void NoteScan(std::string_view header) {
    if (++scans_ > kMaxInputScans) {
      throw Error(file_.name, "has more than " + std::to_string(kMaxInputScans) + " scans");
    }
    const size_t end = 1 + 2 * size_t{BigEndian(header, 0, 1)};
    uint64_t finished = UINT64_MAX;
    if (progressive_) {
      const uint32_t first = BigEndian(header, end, 1) & 63;
      const uint32_t last = BigEndian(header, end + 1, 1) & 63;
      const bool has_lowest_bit = (BigEndian(header, end + 2, 1) & 15) == 0;
      finished = has_lowest_bit ? UINT64_MAX << first & UINT64_MAX >> (63 - last) : 0;
    }
    for (size_t at = 1; at < std::min(end, header.size()); at += 2) {
      Component& component = components_[header[at]];
      component = {true, component.finished | finished};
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

  Input& input_;
  const ReadOptions& options_;
  JpegFile& file_;
  std::vector<Marker> markers_;
  std::map<char, Component> components_;
  bool progressive_ = false;
  int scans_ = 0;
};

// Consumes padding, and says whether a JPEG starts after it.
bool FindJpeg(Input& input, Bytes& padding) {
  while (!input.Peek(2).empty()) {
    const std::string_view next = input.Peek(2);
    if (next == "\xff\xd8") return true;
    if (!IsPadding(next.substr(0, 1))) return false;
    padding.push_back(static_cast<uint8_t>(input.Get()));
  }
  return false;
}

void TakeRest(Input& input, Bytes& bytes) {
  while (!input.Peek(1).empty()) {
    const std::string_view data = input.Buffered();
    bytes.insert(bytes.end(), BytesOf(data), BytesOf(data) + data.size());
    input.Skip(data.size());
  }
}

// Nothing finds these pictures once their index is gone. What follows them may be found from the
// end of the file, as a motion photo's video is.
void SkipIndexedPictures(Input& input, const ReadOptions& options, JpegFile& file) {
  options.LeaveOut(file.name, "holds more pictures than the first, which go with its MPF index");
  Bytes& trailer = file.metadata.trailer;
  try {
    do {
      JpegFile skipped;
      SegmentWalk(input, {}, skipped).Run();
      trailer.clear();
    } while (FindJpeg(input, trailer));
  } catch (const Error&) {
    options.LeaveOut(file.name, "a further picture is damaged, and all after it is left out");
    TakeRest(input, trailer);
    trailer.clear();
  }
}

// AFCP, a trailer for IPTC, ends with its own offset from the start of the file.
bool CountsFromFileStart(const Bytes& trailer) {
  if (trailer.size() < 12) return false;
  const std::string label(trailer.end() - 12, trailer.end() - 8);
  return label == "AXS!" || label == "AXS*";
}

void TakeTrailer(Input& input, const ReadOptions& options, const Appendices& appendices,
                 JpegFile& file) {
  Bytes& trailer = file.metadata.trailer;
  if (FindJpeg(input, trailer) && !appendices.listed_in_xmp) {
    file.has_next_frame = !appendices.indexed_by_mpf;
    if (appendices.indexed_by_mpf) SkipIndexedPictures(input, options, file);
  }
  if (file.has_next_frame || input.Peek(1).empty()) return trailer.clear();
  TakeRest(input, trailer);
  if (CountsFromFileStart(trailer)) {
    options.LeaveOut(file.name, "its AFCP trailer is left out: re-encoding makes it false");
    trailer.clear();
  }
}

}  // namespace

JpegFile TakeJpegFile(Input& input, const ReadOptions& options, uint64_t frame_number) {
  JpegFile file;
  file.name = input.name() + (frame_number > 1 ? ", frame " + std::to_string(frame_number) : "");
  std::vector<Marker> markers = SegmentWalk(input, options, file).Run();
  const Appendices appendices = FindAppendices(markers);
  // Every frame may have the same loss, and under the input's name it is told once.
  file.metadata = CarryMarkers(std::move(markers), input.name(), options);
  TakeTrailer(input, options, appendices, file);
  return file;
}

}  // namespace exactjpeg
