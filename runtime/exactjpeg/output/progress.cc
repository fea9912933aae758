#include "runtime/exactjpeg/output/progress.h"

#include <unistd.h>

#include <chrono>
#include <cinttypes>
#include <cstdio>

namespace exactjpeg {
namespace {

constexpr double kLongJobSeconds = 0.5;
constexpr double kUpdateSeconds = 0.1;

double Seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

Progress::Progress(const Switches& switches, bool of_files)
    : switches_(switches),
      enabled_(of_files == switches.many_files() &&
               (switches.report || isatty(STDERR_FILENO) != 0)),
      start_(Seconds()),
      next_update_(start_ + (switches.report || of_files ? 0 : kLongJobSeconds)) {}

Progress::~Progress() { Erase(); }

void Progress::ShowFraction(double done) {
  if (IsDue()) line_size_ = std::fprintf(stderr, "\r%3d%% ", static_cast<int>(100 * done));
}

void Progress::ShowFrames(uint64_t done, std::optional<uint64_t> total) {
  if (!IsDue()) return;
  const std::string of_total = total && *total >= done ? " of " + std::to_string(*total) : "";
  line_size_ = std::fprintf(stderr, "\rframe %" PRIu64 "%s, %.0f fps   ", done, of_total.c_str(),
                            static_cast<double>(done) / (Seconds() - start_));
}

void Progress::ShowFiles(size_t done, size_t total) {
  constexpr size_t kBarSize = 30;
  if (!IsDue()) return;
  const std::string bar = std::string(kBarSize * done / total, '#').append(kBarSize, '.');
  line_size_ =
      std::fprintf(stderr, "\r[%.*s] %zu of %zu files ", int{kBarSize}, bar.c_str(), done, total);
}

uint64_t Progress::Finish(uint64_t frames, uint64_t bytes) {
  if (switches_.many_files()) return bytes;
  const bool was_shown = line_size_ > 0;
  Erase();
  if (was_shown || switches_.verbosity > 0 || (enabled_ && frames > 1)) {
    std::fprintf(stderr, "%" PRIu64 " frame%s, %.1f fps, %" PRIu64 " bytes, %s\n", frames,
                 frames == 1 ? "" : "s", static_cast<double>(frames) / (Seconds() - start_), bytes,
                 switches_.stock_dct ? "libjpeg's DCT" : exactdct_target(nullptr));
  }
  if (switches_.memdst) std::fprintf(stderr, "Compressed size:  %" PRIu64 " bytes\n", bytes);
  return bytes;
}

bool Progress::IsDue() {
  if (!enabled_) return false;
  const double now = Seconds();
  if (now < next_update_) return false;
  next_update_ = now + kUpdateSeconds;
  return true;
}

void Progress::Erase() {
  if (line_size_ > 0) std::fprintf(stderr, "\r%*s\r", line_size_, "");
  line_size_ = 0;
}

}  // namespace exactjpeg
