// The progress line and the summary, on stderr.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_PROGRESS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_PROGRESS_H_

#include <cstdint>
#include <optional>

#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

class Progress {
 public:
  // Among many files, only the one `of_files` shows anything.
  explicit Progress(const Switches& switches, bool of_files = false);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void ShowFraction(double done);
  void ShowFrames(uint64_t done, std::optional<uint64_t> total);
  void ShowFiles(size_t done, size_t total);
  void Erase();

  // Returns `bytes`.
  uint64_t Finish(uint64_t frames, uint64_t bytes);

 private:
  bool IsDue();

  const Switches& switches_;
  bool enabled_;
  double start_;
  double next_update_;
  int line_size_ = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_PROGRESS_H_
