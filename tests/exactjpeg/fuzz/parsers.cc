// Gives each input to every parser that exactjpeg implements itself. An Error is a fine answer; a
// crash, another exception, a hang, or memory out of proportion to the input is not.

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "runtime/exactjpeg/metadata/strip.h"
#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/readers/jpeg/coefficients.h"
#include "runtime/exactjpeg/readers/jpeg/markers.h"
#include "runtime/exactjpeg/readers/jpeg/stream.h"
#include "runtime/exactjpeg/readers/png/metadata.h"
#include "runtime/exactjpeg/readers/y4m/reader.h"
#include "runtime/exactjpeg/switches/frame_pattern.h"
#include "runtime/exactjpeg/switches/switches.h"
#include "tests/exactjpeg/readers/png_rows.h"

namespace exactjpeg {
namespace {

void Require(bool condition) {
  if (!condition) std::abort();
}

// The size of the input chooses the switches. A small limit keeps each run short.
ReadOptions OptionsFor(InputFile& input) {
  const size_t size = input.Peek(4096).size();
  ReadOptions options;
  options.depth = (size & 1) != 0 ? 12 : 8;
  options.strip = (size & 2) != 0;
  if ((size & 10) == 10) options.keeps = {true, true, true};
  if ((size & 4) != 0) options.background = Rgb{1, 2, 3};
  options.max_pixels = 1 << 16;
  return options;
}

void Check(const Metadata& metadata) {
  for (const Marker& marker : metadata.markers) Require(marker.data.size() <= kMaxMarkerSize);
}

void ParsePicture(const std::string& path) {
  InputFile input(path);
  const ReadOptions options = OptionsFor(input);
  const FileFormat format = DetectFormat(input);
  if (format == FileFormat::kY4m) {
    Y4mReader reader(input, options);
    const FramePlane& last = reader.video().planes.back();
    const size_t sample_size = reader.video().picture.sample_size();
    for (Bytes frame; reader.ReadFrame(frame);) {
      reader.Convert(frame);
      Require(frame.size() == (last.offset + last.width * last.height) * sample_size);
    }
    return;
  }
  const std::unique_ptr<PictureReader> reader = ReadPicture(format, input, options);
  const Picture& picture = reader->picture();
  Require(picture.width - 1 < kMaxSide && picture.height - 1 < kMaxSide);
  Check(picture.metadata);
  Bytes row(picture.row_size());
  for (size_t y = 0; y < picture.height; ++y) reader->ReadRows(row.data(), 1);
  reader->Finish();
  ReadNextFrame(picture, input, options, false);
}

// Every frame, and all that is done to its metadata on the way out.
void ParseJpegs(const std::string& path) {
  InputFile input(path);
  const ReadOptions options = OptionsFor(input);
  if (DetectFormat(input) != FileFormat::kJpeg) return;
  for (JpegStream stream(input, options); stream.has_next();) {
    const std::shared_ptr<const JpegFile> file = stream.Next();
    Require(WithoutMarkers(*file).size() < file->coded.size());
    Metadata metadata = CarryMetadata(*file, {}, Recoding::kFromCoefficients);
    Bytes jpeg = StartOfJpeg(metadata.markers);
    AppendTrailer(metadata, jpeg);
    Strip(metadata, {}, true, path);
    Check(metadata);
    if (options.strip) {
      metadata = CarryMetadata(*file, options, Recoding::kNone);
      Strip(metadata, options.keeps, true, path);
      Check(metadata);
      jpeg = StartOfJpeg(metadata.markers);
      AppendTrailer(metadata, jpeg);
    }

    JpegCoefficients coefficients(*file, 0);
    coefficients.Read();
    Require(coefficients.CountNonzeroAc() < 1 << 24);
  }
}

// A changed chunk fails its CRC, and would otherwise never reach its parser.
void ParseChunks(const std::string& path) {
  InputFile input(path);
  PngLayout layout = SurveyPng(input);
  for (Chunk& chunk : layout.chunks) chunk.damaged = false;
  Picture picture;
  picture.colour_space = JCS_RGB;
  Metadata metadata = CarryChunks(layout.chunks, {}, picture, {});
  Check(metadata);
  Strip(metadata, {true, true, true}, true, path);
}

// Likewise for a PNG's pixels: the input is a zlib stream, and then a raster that gets compressed.
// ISA-L may take a stream that zlib finds malformed, so only the raster's pixels must be libpng's.
void ParsePngRows(const std::string& data) {
  const auto choice = [&](size_t at) { return size_t{BigEndian(data, at, 1)}; };
  TrialPng png = {1 + choice(0) % 32, 1 + choice(1), 1 + choice(2) % 4, 1 + choice(3) * choice(3)};
  png.stream = Slice(data, 4);
  if (const auto pixels = png.ReadFast()) {
    Require(png.ReadWithLibpng().value_or(*pixels) == *pixels);
  }

  const size_t stride = 1 + png.width * png.pixel_size;
  png.height = 1 + png.stream.size() / stride;
  png.stream.resize(png.height * stride);
  for (size_t y = 0; y < png.height; ++y) {
    png.stream[y * stride] = static_cast<char>(BytesOf(png.stream)[y * stride] % 5);
  }
  png.stream = Deflated(png.stream, static_cast<int>(choice(1) % 10));
  const std::optional<Bytes> pixels = png.ReadFast();
  Require(pixels && pixels == png.ReadWithLibpng());
}

void ParseTables(const std::string& path) {
  Require(ReadQuantTables(path).size() - 1 < NUM_QUANT_TBLS);
}

void ParseScans(const std::string& path) {
  for (const exactdct_scan& scan : ReadScanScript(path)) {
    Require(scan.component_count >= 1 && scan.component_count <= MAX_COMPS_IN_SCAN);
  }
}

void ParseArguments(const std::string& lines) {
  const Switches switches = ParseSwitches(Split(lines, '\n'));
  for (const int number : switches.table_numbers) Require(number >= 0 && number < NUM_QUANT_TBLS);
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
  for (const auto parse : {ParsePicture, ParseJpegs, ParseChunks, ParseTables, ParseScans}) {
    Try(parse, PathOf(file));
  }
  close(file);

  // Through a pipe, a reader cannot check a header against the size. `run` keeps inputs small
  // enough to fit in one.
  int ends[2];
  Require(pipe(ends) == 0 && write(ends[1], data.data(), data.size()) == size);
  close(ends[1]);
  Try(ParsePicture, PathOf(ends[0]));
  close(ends[0]);

  Try(ParseArguments, data);
  ParsePngRows(data);
}

}  // namespace
}  // namespace exactjpeg

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  exactjpeg::Fuzz({data, data + size});
  return 0;
}
