// What the switches ask of a reader.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/metadata/strip.h"

namespace exactjpeg {

inline constexpr uint32_t kMaxSide = 65500;

// Unless -maxpixels sets a limit for all, it applies only where a small file could cost much.
inline constexpr uint64_t kDefaultMaxPixels = 1'000'000'000;

// How an input keeps its pixels.
enum class Storage {
  kPlain,       // a false size soon runs out of data
  kCompressed,  // likewise, but a small file can hold a huge picture
  kCostly       // it can claim any size in a few bytes, or the reader must hold all of it
};

// What the encoder keeps of a picture until its last row.
enum class Holding { kNothing, kNonzeroCoefficients, kEverything };

using Rgb = std::array<uint8_t, 3>;
inline constexpr Rgb kWhite = {255, 255, 255};

struct ReadOptions {
  int depth = 8;  // of the samples wanted: 8 in uint8_t, or 12 in uint16_t
  long max_memory = 0;
  std::optional<uint64_t> max_pixels;
  Holding holding = Holding::kNothing;
  std::optional<bool> full_range;  // overrides a Y4M header
  std::optional<Rgb> background;   // behind transparency, in place of white
  bool strip = false;
  Keeps keeps = {};
  bool grey = false;              // the JPEG will be grey, whatever the input is
  bool replaces_profile = false;  // so the input's description of its colours does not matter
  bool numbers_frames = false;    // so the user expects a video

  // -maxpixels 0 lifts every limit on what a small file may cost.
  bool HasLimits() const { return max_pixels.value_or(1) != 0; }

  // Refuses a size past the limits.
  void CheckSize(const std::string& name, uint32_t width, uint32_t height, Storage storage) const;

  // For metadata that cannot be carried. It is no loss if the user asked for it to go.
  void LeaveOut(const std::string& name, const std::string& cause) const {
    if (!strip) Warn(name, cause);
  }
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_OPTIONS_H_
