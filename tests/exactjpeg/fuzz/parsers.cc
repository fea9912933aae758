// Gives each input to every parser that exactjpeg implements itself. An Error is a fine answer; a
// crash, another exception, a hang, or memory out of proportion to the input is not.

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "runtime/exactjpeg/output/frame_pattern.h"
#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/readers/y4m_reader.h"
#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {
namespace {

void Require(bool condition) {
  if (!condition) std::abort();
}

void ParsePicture(const std::string& path) {
  Input input(path);
  const Format format = DetectFormat(input);
  if (format == Format::kPnm) {
    const std::unique_ptr<PictureReader> reader = ReadPnm(input);
    const Picture& picture = reader->picture();
    Require(picture.width - 1 < kMaxSide && picture.height - 1 < kMaxSide);
    Bytes row(picture.row_size());
    for (size_t y = 0; y < picture.height; ++y) reader->ReadRows(row.data(), 1);
    reader->Finish();
  } else if (format == Format::kY4m) {
    Y4mReader reader(input);
    const Plane& last = reader.video().planes.back();
    for (Bytes frame; reader.ReadFrame(frame);) {
      Require(frame.size() == last.offset + last.width * last.height);
    }
  }
}

void ParseTables(const std::string& path) {
  Require(ReadQuantTables(path).size() - 1 < NUM_QUANT_TBLS);
}

void ParseScans(const std::string& path) {
  for (const jpeg_scan_info& scan : ReadScanScript(path)) {
    Require(scan.comps_in_scan >= 1 && scan.comps_in_scan <= MAX_COMPS_IN_SCAN);
  }
}

void ParseArguments(const std::string& lines) {
  const Switches switches = ParseSwitches(Split(lines, '\n'));
  for (const int slot : switches.table_slots) Require(slot >= 0 && slot < NUM_QUANT_TBLS);
  const FramePattern pattern(switches.outfile);
  Require(pattern.numbered() == (pattern.Name(1) != pattern.Name(2)));
}

void Try(void (*parse)(const std::string&), const std::string& argument) {
  try {
    parse(argument);
  } catch (const Error&) {
    return;
  }
}

std::string PathOf(int fd) { return "/proc/self/fd/" + std::to_string(fd); }

void Fuzz(const std::string& data) {
  const auto size = static_cast<ssize_t>(data.size());
  const int file = memfd_create("input", 0);
  Require(write(file, data.data(), data.size()) == size);
  for (const auto parse : {ParsePicture, ParseTables, ParseScans}) Try(parse, PathOf(file));
  close(file);

  // Through a pipe, a reader cannot check a header against the size. `run` keeps inputs small
  // enough to fit in one.
  int ends[2];
  Require(pipe(ends) == 0 && write(ends[1], data.data(), data.size()) == size);
  close(ends[1]);
  Try(ParsePicture, PathOf(ends[0]));
  close(ends[0]);

  Try(ParseArguments, data);
}

}  // namespace
}  // namespace exactjpeg

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  exactjpeg::Fuzz({data, data + size});
  return 0;
}
