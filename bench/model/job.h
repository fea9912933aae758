// What the traced programs share:
//
//     PROGRAM WIDTH HEIGHT rgb|nv12 QUALITY plain|optimised|progressive shift-add|multiply
//
// Each reads two pictures from its input. It encodes the first to warm up, and the second
// between two calls of `mark`, and writes that file to its output.
#ifndef EXACTDCT_BENCH_MODEL_JOB_H_
#define EXACTDCT_BENCH_MODEL_JOB_H_

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>

// NOLINTNEXTLINE(misc-definitions-in-headers): each program has one source
extern "C" [[gnu::noinline]] void mark() { asm volatile("" ::: "memory"); }

namespace model {

struct Job {
  size_t width, height;  // multiples of 16
  bool is_video;
  int quality;
  std::string_view coding, estimator;

  size_t Pixels() const { return width * height; }
  size_t Bytes() const { return is_video ? Pixels() * 3 / 2 : Pixels() * 3; }
};

// encode(job, pixels, out) returns the size of the file, or 0 if it failed.
template <class Encode>
int Run(int argc, char** argv, Encode encode) {
  if (argc != 7) return EXIT_FAILURE;
  const Job job = {std::strtoul(argv[1], nullptr, 10),
                   std::strtoul(argv[2], nullptr, 10),
                   std::string_view(argv[3]) == "nv12",
                   static_cast<int>(std::strtol(argv[4], nullptr, 10)),
                   argv[5],
                   argv[6]};
  // Not vectors, whose filling would be traced too.
  static uint8_t pixels[8 << 20], out[8 << 20];
  if (2 * job.Bytes() > sizeof(pixels) || std::fread(pixels, job.Bytes(), 2, stdin) != 2) {
    return EXIT_FAILURE;
  }
  encode(job, pixels, std::span(out));
  mark();
  const size_t size = encode(job, pixels + job.Bytes(), std::span(out));
  mark();
  return std::fwrite(out, size, 1, stdout) == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace model

#endif  // EXACTDCT_BENCH_MODEL_JOB_H_
