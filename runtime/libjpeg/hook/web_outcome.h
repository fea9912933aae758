// What EXACTDCT_MODE=web did with a picture. It is the same for every ABI.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_WEB_OUTCOME_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_WEB_OUTCOME_H_

#include <cstdint>

namespace exactdct {

struct WebOutcome {
  enum Kind : uint8_t {
    kNotAsked,
    kSameScans,   // web's coefficients, in the caller's scans
    kShortScans,  // web's coefficients, and its progression in the place of libjpeg's usual one
    // These leave the picture as it is without the variable.
    kTranscoded,
    kAbbreviated,
    kOtherColours,
    kOtherTables,
    kKinds
  };

  bool IsApplied() const { return kind == kSameScans || kind == kShortScans; }

  Kind kind = kNotAsked;
  int quality = 0;  // 1 to 100 if IsApplied
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_WEB_OUTCOME_H_
