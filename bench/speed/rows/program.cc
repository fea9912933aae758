// A whole run of exactjpeg on a PNG, against zlib doing nothing but inflate that file's pixels.

#include <fcntl.h>
#include <png.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include <fstream>
#include <iterator>
#include <stdexcept>

#include "bench/speed/rows/catalogue.h"
#include "runtime/exactjpeg/bytes.h"

namespace bench {
namespace {

// It lasts as long as the benchmark, and a child process inherits it.
int FileInMemory(std::string_view data) {
  const int file = memfd_create("picture", 0);
  if (write(file, data.data(), data.size()) != std::ssize(data)) throw std::bad_alloc();
  return file;
}

std::string PathOfFile(int file) { return "/proc/self/fd/" + std::to_string(file); }

void RunExactjpeg(int input, int output) {
  const std::string path = PathOfFile(input), destination = PathOfFile(output);
  const char* const command[] = {EXACTJPEG, "-threads", "1", path.c_str(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 1, destination.c_str(), O_WRONLY | O_TRUNC, 0);
  pid_t child = 0;
  int status =
      posix_spawn(&child, EXACTJPEG, &actions, nullptr, const_cast<char**>(command), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(EXACTJPEG " failed");
  }
}

std::string JpegOfFile(int input, int output) {
  RunExactjpeg(input, output);
  std::ifstream jpeg(PathOfFile(output), std::ios::binary);
  return {std::istreambuf_iterator<char>(jpeg), {}};
}

struct PngTrial {
  std::string ppm, png;
  size_t raster_size;
};

// Each column of tiles starts at another row, or deflate would find the tile to its left.
PngTrial MakePngTrial(const Image& photograph, uint32_t width, uint32_t height, bool alpha) {
  PngTrial trial = {"P6 " + std::to_string(width) + " " + std::to_string(height) + " 255\n", "", 0};
  std::string pixels;
  for (size_t i = 0; i < size_t{width} * height; ++i) {
    const size_t x = i % width, y = (i / width + x / kWidth * kHeight / 3) % kHeight;
    const std::string_view rgb =
        exactjpeg::View({&photograph.rgb[3 * (y * kWidth + x % kWidth)], 3});
    trial.ppm += rgb;
    pixels.append(rgb).append(alpha ? 1 : 0, '\xff');
  }
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = height;
  image.format = alpha ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB;
  size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  trial.png.resize(size);
  png_image_write_to_memory(&image, trial.png.data(), &size, 0, pixels.data(), 0, nullptr);
  trial.png.resize(size);
  trial.raster_size = pixels.size() + height;
  return trial;
}

// From memory, into a buffer that stays in the cache.
Contender InflateAlone(const PngTrial& trial) {
  exactjpeg::Bytes stream;
  for (size_t at = 8, size = 0; at < trial.png.size(); at += 12 + size) {
    size = exactjpeg::BigEndian(trial.png, at, 4);
    if (trial.png.substr(at + 4, 4) == "IDAT") {
      exactjpeg::Append(stream, trial.png.substr(at + 8, size));
    }
  }
  return {[stream, expected = trial.raster_size, out = exactjpeg::Bytes(256 << 10)]() mutable {
    z_stream state = {};
    state.next_in = stream.data();
    state.avail_in = static_cast<uInt>(stream.size());
    int status = inflateInit(&state);
    while (status == Z_OK) {
      state.next_out = out.data();
      state.avail_out = static_cast<uInt>(out.size());
      status = inflate(&state, Z_NO_FLUSH);
    }
    inflateEnd(&state);
    if (status != Z_STREAM_END || state.total_out != expected) throw std::runtime_error("bad PNG");
  }};
}

Contender WholeRun(const PngTrial& trial) {
  const int input = FileInMemory(trial.png), output = FileInMemory("");
  if (JpegOfFile(input, output) != JpegOfFile(FileInMemory(trial.ppm), output)) {
    throw std::runtime_error("the PNG and a PPM of its pixels give different files");
  }
  return {.run = [=] { RunExactjpeg(input, output); }, .in_child_process = true};
}

}  // namespace

void AddProgramRuns(const Image& photograph, Rows& rows) {
  const auto add = [&](const std::string& name, uint32_t width, uint32_t height, bool alpha) {
    const Lazy<PngTrial> trial(
        [=, &photograph] { return MakePngTrial(photograph, width, height, alpha); });
    const auto counted = [=](Contender contender) {
      contender.blocks = size_t{width} * height * 3 / 128;  // at 4:2:0
      return contender;
    };
    rows.Open("encode a PNG, " + name, "zlib's inflate",
              [=] { return counted(InflateAlone(*trial)); });
    rows.Add("exactjpeg", [=] { return counted(WholeRun(*trial)); });
  };
  add("4000x3000", 4000, 3000, false);
  add("4000x3000 with alpha", 4000, 3000, true);
  add("640x480", 640, 480, false);
}

}  // namespace bench
