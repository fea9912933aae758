// exactjpeg: cjpeg's switches, more input formats, and a correctly rounded DCT.

#include <sys/mman.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/readers/format.h"
#include "runtime/exactjpeg/switches/help.h"

namespace exactjpeg {
namespace {

std::string Version() {
  constexpr int kLibjpeg = LIBJPEG_TURBO_VERSION_NUMBER;
  return std::string("exactjpeg ") + exactdct_version() + " (" + exactdct_target(nullptr) +
         ", built with libjpeg-turbo " + std::to_string(kLibjpeg / 1'000'000) + "." +
         std::to_string(kLibjpeg / 1000 % 1000) + "." + std::to_string(kLibjpeg % 1000) + ")\n";
}

void Print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw SystemError("standard output");
  }
}

// libjpeg frees its buffers after each frame. Left alone, malloc would hand them back to
// the kernel, and the next one would fault every page in again.
void KeepFreedMemory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

// Holding a photograph's coefficients touches a thousand new pages, whose faults take a tenth of
// the time. So this asks for huge pages at the top of the heap, and uses up the part before the
// first.
void PreferHugePages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr uintptr_t kHugePageSize = 2 << 20, kSize = 14 << 20;  // below the mmap threshold
  [[maybe_unused]] static void* volatile lead_in = nullptr;
  auto* const top = static_cast<char*>(std::malloc(kSize));
  if (top == nullptr) return;
  const uintptr_t distance = kHugePageSize - reinterpret_cast<uintptr_t>(top) % kHugePageSize;
  madvise(top + distance, kSize - kHugePageSize, MADV_HUGEPAGE);
  lead_in = std::realloc(top, distance);
#endif
}

void Encode(const Switches& switches, InputFile& input) {
  const FileFormat format = DetectFormat(input);
  const ReadOptions options = ReadOptionsOf(switches);
  if (options.holding != Holding::kNothing) PreferHugePages();
  if (switches.repack && format != FileFormat::kJpeg)
    throw Error("-repack", "needs JPEG input, and " + input.name() + " is not");
  if (format == FileFormat::kY4m) return EncodeY4m(switches, input);
  if (switches.full_range) Note("-range: applies only to Y4M, and " + input.name() + " is not");
  if (switches.matrix) Note("-matrix: applies only to Y4M, and " + input.name() + " is not");
  if (format != FileFormat::kJpeg) {
    return EncodePicture(switches, input, *ReadPicture(format, input, options));
  }
  JpegStream stream(input, options);
  std::shared_ptr<const JpegFile> first = stream.Next();
  if (stream.is_video()) return EncodeMotionJpeg(switches, input, stream, std::move(first));
  EncodeJpeg(switches, input, std::move(first));
}

void Run(Switches switches) {
  if (switches.help) return Print(kHelp);
  if (switches.version) return Print(Version());
  if (switches.verbosity > 0) std::fputs(Version().c_str(), stderr);
  if (switches.memdst) switches.outfile = "/dev/null";
  if (switches.outfile == "-") RefuseTerminal(STDOUT_FILENO, "standard output");
  for (const int quality : switches.qualities) {
    if (quality > 100) Note("-quality: as in cjpeg, a value above 100 counts as 100");
  }
  LoadFiles(switches);

  InputFile input(switches.input);
  if (switches.strict) SetStrictness(Strictness::kStrict);
  if (input.IsSameFileAs(switches.outfile)) SetStrictness(Strictness::kInPlace);
  try {
    Encode(switches, input);
  } catch (const std::bad_alloc&) {
    throw Error(input.name(), "out of memory");
  }
  PrintWarnings();
}

}  // namespace
}  // namespace exactjpeg

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then fails a write, which is reported and cleaned up.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  exactjpeg::RemoveTemporaryFileOnExit();
  exactjpeg::KeepFreedMemory();
  try {
    exactjpeg::Run(exactjpeg::ParseSwitches({argv + (argc > 0 ? 1 : 0), argv + argc}));
    return EXIT_SUCCESS;
  } catch (const std::exception& error) {
    exactjpeg::PrintMessage(error.what());
    return EXIT_FAILURE;
  }
}
