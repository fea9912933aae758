// exactjpeg: cjpeg's switches, more input formats, and a correctly rounded DCT.

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "runtime/exactjpeg/batch/batch.h"
#include "runtime/exactjpeg/encode/encode.h"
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

// A file would otherwise get the number of a closed stream, and with it our messages. Each stand-in
// is opened the wrong way round, so that using it still fails.
void ReserveStandardStreams() {
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
      throw SystemError("/dev/null");
    }
  }
}

// False if one of many files failed.
bool Run(Switches switches) {
  if (switches.help || switches.version) {
    Print(switches.help ? kHelp : Version());
    return true;
  }
  if (switches.verbosity > 0) std::fputs(Version().c_str(), stderr);
  if (switches.memdst) switches.outfile = "/dev/null";
  if (switches.outfile == "-" && !switches.many_files()) {
    RefuseTerminal(STDOUT_FILENO, "standard output");
  }
  LoadFiles(switches);
  std::vector<std::string> messages;
  if (std::ranges::any_of(switches.qualities, [](int quality) { return quality > 100; })) {
    messages.emplace_back("-quality: as in cjpeg, a value above 100 counts as 100");
  }
  if (!switches.many_files()) {
    EncodeFile(switches, switches.inputs.empty() ? "-" : switches.inputs[0], messages);
  }
  std::ranges::for_each(messages, PrintMessage);
  return !switches.many_files() || EncodeFiles(switches);
}

}  // namespace
}  // namespace exactjpeg

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then fails a write, which is reported and cleaned up.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  // libjpeg frees its buffers after each frame or file. Were they handed back to the kernel,
  // faulting them in again would nearly double the time to repack Motion JPEG.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
  exactjpeg::RemoveTemporaryFilesOnExit();
  try {
    exactjpeg::ReserveStandardStreams();
    const std::vector<std::string_view> arguments(argv + (argc > 0 ? 1 : 0), argv + argc);
    return exactjpeg::Run(exactjpeg::ParseSwitches(arguments)) ? EXIT_SUCCESS : EXIT_FAILURE;
  } catch (const std::exception& error) {
    exactjpeg::PrintMessage(error.what());
    return EXIT_FAILURE;
  }
}
