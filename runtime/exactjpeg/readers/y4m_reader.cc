#include "runtime/exactjpeg/readers/y4m_reader.h"

#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxLineSize = 4096;
constexpr std::string_view kFrameHeader = "FRAME\n";

// The 10 of 420p10, or the 16 of mono16.
uint32_t DepthOf(std::string_view chroma) {
  return chroma.size() > 4 ? ParseNumber(chroma.substr(4)).value_or(8) : 8;
}

}  // namespace

Y4mReader::Y4mReader(Input& input) : input_(input) {
  Picture& picture = video_.picture;
  picture.name = input.name();
  const std::string header = ReadLine("the Y4M header");
  std::optional<uint32_t> width;
  std::optional<uint32_t> height;
  std::string_view chroma = "420";
  for (const std::string_view field : Split(header, ' ')) {
    if (field.starts_with('W')) width = ParseNumber(field.substr(1));
    if (field.starts_with('H')) height = ParseNumber(field.substr(1));
    if (field.starts_with('C')) chroma = field.substr(1);
    if (field.starts_with('A')) SetPixelShape(field.substr(1));
    if (field == "XCOLORRANGE=FULL") video_.full_range = true;
  }
  if (!width || !height) throw Error(picture.name, "the Y4M header has no valid width and height");
  picture.SetSize(*width, *height);
  SetChroma(chroma);

  for (size_t index = 0; index < picture.components(); ++index) {
    const Sampling step = index == 0 ? Sampling{} : *picture.luma_sampling;
    const Plane plane = {video_.frame_size, (*width - 1) / static_cast<size_t>(step.horizontal) + 1,
                         (*height - 1) / static_cast<size_t>(step.vertical) + 1};
    video_.planes.push_back(plane);
    video_.frame_size += plane.width * plane.height;
  }
}

std::optional<uint64_t> Y4mReader::EstimateFrameCount() const {
  const std::optional<uint64_t> left = input_.Remaining();
  if (!left) return std::nullopt;
  return frames_read_ + *left / (kFrameHeader.size() + video_.frame_size);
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
  ReadLine(what);
  const size_t size = video_.frame_size;
  if (input_.Remaining().value_or(size) < size || input_.Read(frame, size) < size) {
    throw Error(input_.name(), "truncated in " + what);
  }
  ++frames_read_;
  return true;
}

std::string Y4mReader::ReadLine(const std::string& what) {
  std::string line;
  for (int c = input_.Get(); c != '\n'; c = input_.Get()) {
    if (c == Input::kEnd) throw Error(input_.name(), "truncated in " + what);
    if (line.size() == kMaxLineSize) {
      throw Error(input_.name(), what + " has a line of over 4096 bytes");
    }
    line += static_cast<char>(c);
  }
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

void Y4mReader::SetChroma(std::string_view tag) {
  Picture& picture = video_.picture;
  picture.colour_space = tag == "mono" ? JCS_GRAYSCALE : JCS_YCbCr;
  if (tag == "420" || tag == "420jpeg" || tag == "420mpeg2" || tag == "420paldv") {
    picture.luma_sampling = {2, 2};
  } else if (tag == "422") {
    picture.luma_sampling = {2, 1};
  } else if (tag == "444" || tag == "mono") {
    picture.luma_sampling = {1, 1};
  } else {
    const std::string layout(tag.substr(0, 3));
    const std::string fix = layout == "mon"                      ? "gray"
                            : layout == "422" || layout == "444" ? "yuv" + layout + "p"
                                                                 : "yuv420p";
    const std::string problem = DepthOf(tag) > 8
                                    ? "is " + std::to_string(DepthOf(tag)) + "-bit Y4M, not 8-bit"
                                    : "has the unsupported Y4M layout C" + std::string(tag);
    throw Error(picture.name, problem + "; convert it with FFmpeg's -pix_fmt " + fix);
  }
}

// Y4M's 0:0 means unknown; that, like a ratio too fine for JFIF, leaves pixels square.
void Y4mReader::SetPixelShape(std::string_view ratio) {
  const std::vector<std::string_view> terms = Split(ratio, ':');
  if (terms.size() != 2) return;
  const uint32_t x = ParseNumber(terms[0]).value_or(0);
  const uint32_t y = ParseNumber(terms[1]).value_or(0);
  if (x == 0 || y == 0 || x > UINT16_MAX || y > UINT16_MAX) return;
  video_.picture.density = {0, static_cast<uint16_t>(x), static_cast<uint16_t>(y)};
}

}  // namespace exactjpeg
