#include "runtime/exactjpeg/readers/y4m/reader.h"

#include <algorithm>
#include <cstdlib>

#include "runtime/exactjpeg/readers/samples.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxLineSize = 4096;
constexpr std::string_view kFrameHeader = "FRAME\n";

// The stored value `zero` becomes the level `origin`, and `span` values cover all the levels.
// A half rounds away from the origin, so that chroma stays symmetrical.
std::vector<uint16_t> Levels(int stored_depth, int zero, int span, int depth, int origin) {
  const int top = (1 << depth) - 1;
  std::vector<uint16_t> levels;
  for (int value = 0; value < 1 << stored_depth; ++value) {
    const int distance = (std::abs(value - zero) * top + span / 2) / span;  // below 2^(16 + 12)
    const int level = value < zero ? origin - distance : origin + distance;
    levels.push_back(static_cast<uint16_t>(std::clamp(level, 0, top)));
  }
  return levels;
}

// Y4M's 0:0 means unknown.
std::optional<Density> ParsePixelShape(std::string_view ratio) {
  const std::vector<std::string_view> terms = Split(ratio, ':');
  const std::optional<uint32_t> x = terms.size() == 2 ? ParseNumber(terms[0]) : std::nullopt;
  const std::optional<uint32_t> y = terms.size() == 2 ? ParseNumber(terms[1]) : std::nullopt;
  if (!x || !y) return std::nullopt;
  if (*x == 0 || *y == 0 || std::max(*x, *y) > UINT16_MAX) return PixelShape(*x, *y);
  return Density{0, static_cast<uint16_t>(*x), static_cast<uint16_t>(*y)};
}

// A frame count, or a statement that frames are whole pictures.
bool SaysNothing(std::string_view field) {
  return field.empty() || field == "Ip" || field == "I?" || field == "I1pp" ||
         field.starts_with("XLENGTH=");
}

}  // namespace

Y4mReader::Y4mReader(InputFile& input, const ReadOptions& options)
    : input_(input), options_(options) {
  Picture& picture = video_.picture;
  picture.name = input.name();
  picture.depth = options.depth;
  ReadHeader();
  size_t samples = 0;
  for (size_t index = 0; index < picture.components(); ++index) {
    const SampleFactors step =
        index == 0 ? SampleFactors{} : picture.luma_sampling.value_or(SampleFactors{});
    const FramePlane plane = {samples, (picture.width - 1) / static_cast<size_t>(step.h_samp) + 1,
                              (picture.height - 1) / static_cast<size_t>(step.v_samp) + 1};
    video_.planes.push_back(plane);
    samples += plane.width * plane.height;
  }
  video_.frame_size = samples * picture.sample_size();
  stored_size_ = samples * (stored_depth_ > 8 ? 2 : 1);
}

void Y4mReader::ReadHeader() {
  Picture& picture = video_.picture;
  const std::string header = ReadLine("the Y4M header");
  std::optional<uint32_t> width;
  std::optional<uint32_t> height;
  std::optional<std::string> chroma;
  std::optional<bool> full_range;
  for (const std::string_view field : Split(Slice(header, sizeof "YUV4MPEG2" - 1), ' ')) {
    const std::string_view value = Slice(field, 1);
    const std::string lower = Lowercase(field);
    if (field.starts_with('W')) {
      width = ParseNumber(value);
    } else if (field.starts_with('H')) {
      height = ParseNumber(value);
    } else if (field.starts_with('C')) {
      chroma = lower.substr(1);
    } else if (field.starts_with("XYSCSS=")) {  // the older spelling, which C outranks
      if (!chroma) chroma = lower.substr(lower.find('=') + 1);
    } else if (lower == "xcolorrange=full" || lower == "xcolorrange=limited") {
      full_range = lower.ends_with("full");
    } else if (const auto shape = ParsePixelShape(value); shape && field.starts_with('A')) {
      picture.metadata.density = *shape;
    } else if (!field.starts_with('F')) {  // Motion JPEG leaves the frame rate to its container
      LeaveOutField(field);
    }
  }
  if (!width || !height) throw Error(picture.name, "the Y4M header has no valid width and height");
  picture.SetSize(*width, *height, options_);
  SetChroma(chroma.value_or("420"));
  SetRange(options_.full_range ? options_.full_range : full_range);
}

void Y4mReader::LeaveOutField(std::string_view field) const {
  if (SaysNothing(field)) return;
  const char* meaning = field.starts_with('I') ? ", which says how it is interlaced," : "";
  options_.LeaveOut(input_.name(),
                    "the Y4M field " + std::string(field) + meaning + " is left out");
}

std::optional<uint64_t> Y4mReader::EstimateFrameCount() const {
  const std::optional<uint64_t> left = input_.Remaining();
  if (!left) return std::nullopt;
  return frames_read_ + *left / (kFrameHeader.size() + stored_size_);
}

bool Y4mReader::ReadFrame(Bytes& frame) {
  if (input_.Peek(1).empty()) {
    if (frames_read_ == 0) throw Error(input_.name(), "the video holds no frames");
    return false;
  }
  const std::string what = "frame " + std::to_string(frames_read_ + 1);
  const std::string_view label = input_.Peek(kFrameHeader.size() - 1);
  if (!kFrameHeader.starts_with(label)) {
    throw Error(input_.name(), what + " does not start with FRAME");
  }
  const std::string line = ReadLine(what);
  for (const std::string_view field : Split(Slice(line, kFrameHeader.size() - 1), ' ')) {
    LeaveOutField(field);
  }
  const size_t size = stored_size_;
  if (input_.Remaining().value_or(size) < size || input_.Read(frame, size) < size) {
    throw Error(input_.name(), "truncated in " + what);
  }
  ++frames_read_;
  return true;
}

void Y4mReader::Convert(Bytes& frame) const {
  if (levels_[0].empty()) return;
  Bytes converted(video_.frame_size);
  const uint8_t* const stored = frame.data();
  for (const FramePlane& plane : video_.planes) {
    const std::vector<uint16_t>& levels = levels_[plane.offset == 0 ? 0 : 1];
    for (size_t i = plane.offset; i < plane.offset + plane.width * plane.height; ++i) {
      const size_t value = stored_depth_ > 8 ? stored[2 * i] + stored[2 * i + 1] * 256U : stored[i];
      if (value >= levels.size()) {
        throw Error(input_.name(), "a sample has more than the " + std::to_string(stored_depth_) +
                                       " bits that the header states");
      }
      StoreSample(converted.data(), i, video_.picture.depth, levels[value]);
    }
  }
  frame.swap(converted);
}

std::string Y4mReader::ReadLine(const std::string& what) {
  std::string line;
  for (int c = input_.Get(); c != '\n'; c = input_.Get()) {
    if (c == InputFile::kEnd) throw Error(input_.name(), "truncated in " + what);
    if (line.size() == kMaxLineSize) {
      throw Error(input_.name(), what + " has a line of over 4096 bytes");
    }
    line += static_cast<char>(c);
  }
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

// Such as 420jpeg, 422p10 or mono16. JPEG centres chroma, and we do not resample it, so chroma
// that is sited at the left, as in 420mpeg2, lands half a pixel to the right.
void Y4mReader::SetChroma(std::string_view tag) {
  Picture& picture = video_.picture;
  const bool grey = tag.starts_with("mono");
  const std::string layout(tag.substr(0, grey ? 4 : 3));
  std::string_view rest = tag.substr(layout.size());
  if (layout == "420" && (rest == "jpeg" || rest == "mpeg2" || rest == "paldv")) rest = {};
  if (rest.starts_with('p')) rest.remove_prefix(1);
  const uint32_t depth = rest.empty() ? 8 : ParseNumber(rest).value_or(0);
  const bool known = grey || layout == "420" || layout == "422" || layout == "444";
  if (!known || depth < 8 || depth > 16) {
    const std::string fix = grey ? "gray" : "yuv" + (known ? layout : "420") + "p";
    throw Error(picture.name, "has the unsupported Y4M layout C" + std::string(tag) +
                                  "; convert it with FFmpeg's -pix_fmt " + fix);
  }
  stored_depth_ = static_cast<int>(depth);
  picture.colour_space = grey ? JCS_GRAYSCALE : JCS_YCbCr;
  picture.luma_sampling = {layout.starts_with("42") ? 2 : 1, layout == "420" ? 2 : 1};
}

void Y4mReader::SetRange(std::optional<bool> full_range) {
  const bool grey = video_.picture.components() == 1;
  if (grey && !full_range) {
    Warn(input_.name(),
         "untagged grey Y4M may have either range, and is taken as full; say which "
         "with -range full or -range limited");
  }
  video_.picture.limited_range = !full_range.value_or(grey);
  if (stored_depth_ != 8 || video_.picture.depth != 8) SetLevels();
}

void Y4mReader::SetLevels() {
  const bool full = !video_.picture.limited_range;
  const int depth = video_.picture.depth;
  // Limited range is that of 8 bits, shifted left.
  const int shift = stored_depth_ - 8;
  const int max = (1 << stored_depth_) - 1;
  levels_ = {
      Levels(stored_depth_, full ? 0 : 16 << shift, full ? max : 219 << shift, depth, 0),
      Levels(stored_depth_, 128 << shift, full ? max : 224 << shift, depth, 1 << (depth - 1))};
  video_.picture.limited_range = false;
}

}  // namespace exactjpeg
