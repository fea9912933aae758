#include "runtime/exactjpeg/readers/jpeg/stream.h"

#include <algorithm>
#include <string>

#include "runtime/exactjpeg/metadata/mpf.h"
#include "runtime/exactjpeg/metadata/xmp.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxPartHeaderSize = 8 << 10;

// So few bytes between two frames are a slip or a container's framing, and hold nothing.
constexpr size_t kMaxStrayBytes = 16;

// A camera adds a preview or two to a still. More pictures, which nothing lists, are video.
constexpr int kMaxUnlistedPictures = 2;

bool IsText(std::string_view data) {
  return std::ranges::all_of(data, [](uint8_t c) { return c >= ' ' || IsSpace(c); });
}

// What network cameras put before each frame, and after the last.
bool IsPartHeader(std::string_view gap) {
  gap = Trimmed(gap);
  if (gap.size() > kMaxPartHeaderSize || !IsText(gap)) return false;
  const std::string lower = Lowercase(gap);
  return lower.starts_with("--") || Contains(lower, "content-type:") ||
         Contains(lower, "content-length:");
}

// Cameras send events and readings between frames. A part's body follows an empty line.
bool HasOtherPart(std::string_view header) {
  const std::string lower = Lowercase(header);
  bool has_type = false, in_body = false;
  for (std::string_view line : Split(lower, '\n')) {
    line = Trimmed(line);
    if (line.starts_with("--") || line.starts_with("content-type:")) {
      has_type =
          !line.starts_with("--") && !Contains(line, "multipart/") && !Contains(line, "image/");
      in_body = false;
    } else if (in_body && !line.empty()) {
      return true;
    } else if (line.empty()) {
      in_body = has_type;
    }
  }
  return false;
}

// Whether it may be a frame that has lost its start.
bool EndsFrame(std::string_view gap) {
  gap = Trimmed(gap);
  return gap.size() > kMaxStrayBytes && gap.ends_with("\xff\xd9");
}

// A motion photo's video, and Samsung's blocks, may hold JPEGs of the picture's own size. Such a
// block has two zeros, a type in 2 bytes, the length of its name in 4, and the name.
bool StartsContainer(std::string_view gap) {
  const uint32_t length = LittleEndian(gap, 4, 4);
  const std::string_view name = Slice(gap, 8, length);
  const bool is_block = BigEndian(gap, 0, 2) == 0 && length >= 4 && name.size() == length;
  return Contains(gap, "ftyp") || (is_block && IsText(name));
}

// How much of what follows a JPEG its MPF index claims. Nothing, if the index is damaged.
std::optional<uint64_t> IndexedSize(const JpegFile& file) {
  const auto marker = std::ranges::find_if(file.markers, Having(kMpfLabel));
  if (marker == file.markers.end()) return 0;
  const auto pictures = ReadIndex(*marker, file.coded.size());
  if (!pictures) return std::nullopt;
  uint64_t end = 0;
  for (const auto& [offset, size] : *pictures) end = std::max(end, offset + size);
  return end;
}

bool IsAlike(const JpegOutline& next, const JpegFile& file) {
  return next.width == file.width && next.height == file.height;
}

// An index may outlive its pictures, and must not claim the next frames in their place. Those show
// by not ending where its `size` bytes do.
bool HasFramesInstead(InputFile& input, const JpegFile& file, uint64_t size) {
  if (StartsMultipart(input)) return true;
  size_t at = 0;
  while (at < size && Slice(input.Peek(at + kStartMarker.size()), at) == kStartMarker &&
         IsAlike(PeekJpeg(input, at, false), file)) {
    at = PeekJpeg(input, at, true).end;
  }
  return at > size || (at > 0 && at < size && input.Peek(at + 1).size() == at);
}

void ReadUpTo(InputFile& input, uint64_t count, Bytes& bytes) {
  while (count > 0 && !input.Peek(1).empty()) {
    const std::string_view data = Slice(input.Buffered(), 0, count);
    Append(bytes, data);
    input.Skip(data.size());
    count -= data.size();
  }
}

// Consumes all up to the next JPEG, and says whether there is one. Amid other data, a start marker
// counts only if another marker follows it.
bool ReadGap(InputFile& input, Bytes& gap) {
  for (bool is_first = true; !input.Peek(kStartMarker.size()).empty();) {
    const std::string_view data = input.Buffered();
    if (data.starts_with(kStartMarker)) {
      if (BigEndian(input.Peek(4), 2, 2) >= 0xffc0 || (is_first && IsPadding(View(gap)))) {
        return true;
      }
      is_first = false;
      ReadUpTo(input, 1, gap);
    } else {  // the last byte may be half of a marker
      ReadUpTo(input, std::clamp<size_t>(data.size() - 1, 1, data.find(kStartMarker)), gap);
    }
  }
  return false;
}

}  // namespace

bool StartsMultipart(InputFile& input) {
  for (size_t at = 0; at < kMaxPartHeaderSize; ++at) {
    const std::string_view start = input.Peek(at + kStartMarker.size());
    if (start.ends_with(kStartMarker)) return IsPartHeader(start.substr(0, at));
  }
  return false;
}

JpegStream::JpegStream(InputFile& input, const ReadOptions& options)
    : input_(input), options_(options) {
  Bytes header;
  ReadGap(input, header);
  is_video_ = !header.empty();
  UseUp(View(header));
}

std::shared_ptr<const JpegFile> JpegStream::Next() {
  const std::string frame = ++count_ > 1 ? ", frame " + std::to_string(count_) : "";
  JpegFile file = ReadJpegFile(input_, options_, input_.name() + frame);
  const uint64_t indexed = IndexedSize(file).value_or(0);
  if (indexed > 0 && !HasFramesInstead(input_, file, indexed)) {
    ReadUpTo(input_, indexed, file.trailer);
  }
  Bytes gap;
  const bool has_jpeg = ReadGap(input_, gap);
  has_next_ = has_jpeg && IsFrameNext(file, View(gap));
  file.is_frame = is_video_ = is_video_ || has_next_;
  if (!has_next_) ReadUpTo(input_, UINT64_MAX, gap);
  if (has_next_ || (is_video_ && IsPartHeader(View(gap)))) {
    UseUp(View(gap));
  } else {
    if (is_video_ && options_.strip && (has_jpeg || EndsFrame(View(gap)))) {
      Warn(file.name, "what follows it may hold more frames, and is left out");
    }
    Append(file.trailer, View(gap));
  }
  if (IsPadding(View(file.trailer))) file.trailer.clear();
  return std::make_shared<const JpegFile>(std::move(file));
}

// The input stands at a start marker, with `gap` between it and `file`.
bool JpegStream::IsFrameNext(const JpegFile& file, std::string_view gap) {
  if (IsPartHeader(gap)) return true;
  if ((!is_video_ && !IndexedSize(file)) || StartsContainer(gap)) return false;
  const JpegOutline next = PeekJpeg(input_, 0, false);
  const bool is_alike = IsAlike(next, file);
  if (ListsTrailer(FindXmp(file.markers))) {
    // One with a list of its own is another photograph. A gain map names its namespace too, so
    // that counts only past the indexed pictures.
    const std::string_view head = input_.Peek(next.end);
    return is_alike &&
           (is_video_ || (file.trailer.empty() ? HasContainer(head) : ListsTrailer(head)));
  }
  if (next.width == 0) return IsPadding(gap);  // a frame that is cut short, and will be reported
  if (is_video_ || is_alike) return true;
  if (Trimmed(gap).size() > kMaxStrayBytes) return false;
  if (options_.numbers_frames) return true;
  if (!HasManyMore()) return false;
  Note(input_.name() +
       ": holds so many pictures that they are taken as video, whatever their sizes");
  return true;
}

bool JpegStream::HasManyMore() {
  size_t at = 0;
  for (int count = 0; count < kMaxUnlistedPictures; ++count) {
    at = PeekJpeg(input_, at, true).end;
    for (size_t strays = 0; Slice(input_.Peek(at + 2), at) != kStartMarker; ++at) {
      const std::string_view byte = Slice(input_.Peek(at + 1), at);
      if (byte.empty() || (!IsPadding(byte) && ++strays > kMaxStrayBytes)) return false;
    }
  }
  return true;
}

// Motion JPEG has no place for what lies between frames.
void JpegStream::UseUp(std::string_view gap) const {
  gap = Trimmed(gap);
  const std::string& name = input_.name();
  if (IsPartHeader(gap)) {
    if (HasOtherPart(gap) && !options_.strip) Mention(name, "a part that holds text is left out");
    for (const std::string_view line : Split(gap, '\n')) {
      const std::string field = Lowercase(line.substr(0, line.find(':')));
      const bool frames = field.starts_with("--") || field.starts_with("http/") ||
                          field.starts_with("content-") || field.size() == line.size();
      if (frames || options_.strip) continue;
      Mention(name, "the header " + std::string(line.substr(0, field.size())) + " is left out");
    }
  } else if (EndsFrame(gap)) {
    Warn(name, "a frame that has lost its start is left out");
  } else if (gap.size() > kMaxStrayBytes) {
    options_.LeaveOut(name, "the data between its frames is left out");
  } else if (!gap.empty() && !options_.strip) {
    Note(name + ": stray bytes between its frames are left out");
  }
}

}  // namespace exactjpeg
