#include "runtime/exactjpeg/encode/encode.h"

#include <filesystem>
#include <new>

#include "runtime/exactjpeg/switches/frame_pattern.h"

namespace exactjpeg {
namespace {

// A download's name, such as my%20dog.jpg, is no pattern, and nor is a name that is made from it.
bool IsNamedAfter(const std::string& outfile, const std::filesystem::path& input) {
  const std::string stem = input.stem();
  return std::filesystem::path(outfile).filename() == input.filename() ||
         (Contains(stem, "%") && Contains(outfile, stem));
}

uint64_t EncodeByFormat(const Switches& switches, InputFile& input) {
  const FileFormat format = DetectFormat(input);
  if (switches.repack && format != FileFormat::kJpeg) {
    throw Error("-repack", "needs JPEG input, and " + input.name() + " is not");
  }
  if (format == FileFormat::kY4m) return EncodeY4m(switches, input);
  if (switches.full_range) Note("-range: applies only to Y4M, and " + input.name() + " is not");
  if (switches.matrix) Note("-matrix: applies only to Y4M, and " + input.name() + " is not");
  if (format != FileFormat::kJpeg) return EncodePicture(switches, input, format);
  JpegStream stream(input, ReadOptionsOf(switches));
  std::shared_ptr<const JpegFile> first = stream.Next();
  if (first->is_frame) return EncodeMotionJpeg(switches, input, stream, std::move(first));
  return EncodeJpeg(switches, input, first);
}

}  // namespace

FileSizes EncodeFile(Switches switches, const std::string& path,
                     std::vector<std::string>& messages) {
  InputFile input(path);
  const bool in_place = input.IsSameFileAs(switches.outfile);
  const bool is_literal = in_place || switches.many_files() || IsNamedAfter(switches.outfile, path);
  switches.frame_pattern = is_literal ? FramePattern::Escaped(switches.outfile) : switches.outfile;
  const Log log(in_place          ? Strictness::kInPlace
                : switches.strict ? Strictness::kStrict
                                  : Strictness::kLenient);
  const bool was_jpeg = input.Peek(kStartMarker.size()) == kStartMarker;
  FileSizes sizes = {input.Remaining().value_or(0)};
  try {
    sizes.after = EncodeByFormat(switches, input);
  } catch (const std::bad_alloc&) {
    throw Error(input.name(), "out of memory");
  }
  if (in_place && was_jpeg && sizes.after > sizes.before) {
    Note(input.name() + ": grew from " + std::to_string(sizes.before) + " to " +
         std::to_string(sizes.after) + " bytes" +
         (switches.repack || switches.many_files() ? "" : "; -repack shrinks a JPEG with no loss"));
  }
  messages.insert(messages.end(), log.messages.begin(), log.messages.end());
  return sizes;
}

}  // namespace exactjpeg
