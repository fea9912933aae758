// The names of numbered frames, such as frame%04d.jpg.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_FRAME_PATTERN_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_FRAME_PATTERN_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {

// Knows one %d, with an optional width that pads with zeros, and %% for a percent sign.
class FramePattern {
 public:
  explicit FramePattern(const std::string& pattern) {
    for (std::string_view rest = pattern; !rest.empty(); rest.remove_prefix(1)) {
      if (rest.starts_with("%%")) {
        rest.remove_prefix(1);
      } else if (rest.starts_with('%')) {
        rest.remove_prefix(1);
        const uint32_t width = ConsumeNumber(rest).value_or(0);
        if (!rest.starts_with('d') || width > kMaxWidth || numbered()) {
          throw Error("-outfile " + pattern,
                      "a video's name may hold one %d or %04d, and %% for a percent sign");
        }
        width_ = width;
        continue;
      }
      (numbered() ? suffix_ : prefix_) += rest.front();
    }
  }

  // A still picture's name may hold any percent signs.
  static bool IsNumbered(const std::string& pattern) {
    try {
      return FramePattern(pattern).numbered();
    } catch (const Error&) {
      return false;
    }
  }

  // The pattern that stands for just this name.
  static std::string Escaped(const std::string& name) {
    std::string pattern;
    for (const char c : name) pattern.append(c == '%' ? 2 : 1, c);
    return pattern;
  }

  bool numbered() const { return width_.has_value(); }

  std::string Name(uint64_t number) const {
    if (!width_) return prefix_;
    const std::string digits = std::to_string(number);
    return prefix_ + std::string(*width_ - std::min(*width_, digits.size()), '0') + digits +
           suffix_;
  }

 private:
  static constexpr uint32_t kMaxWidth = 20;

  std::string prefix_;
  std::optional<size_t> width_;
  std::string suffix_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_FRAME_PATTERN_H_
