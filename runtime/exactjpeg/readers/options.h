// What the switches ask of a reader.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "runtime/exactjpeg/error.h"

namespace exactjpeg {

struct ReadOptions {
  int depth = 8;  // of the samples wanted: 8 in uint8_t, or 12 in uint16_t
  long max_memory = 0;
  std::optional<uint64_t> max_pixels;  // 0 is no limit
  std::optional<bool> full_range;      // overrides a Y4M header
  bool strip = false;
  bool grey = false;              // the JPEG will be grey, whatever the input is
  bool replaces_profile = false;  // so the input's description of its colours does not matter

  // For metadata that cannot be carried. It is no loss if the user asked for it to go.
  void LeaveOut(const std::string& name, const std::string& cause) const {
    if (!strip) Warn(name, cause);
  }
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_
