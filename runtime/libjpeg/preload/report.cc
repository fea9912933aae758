#include "runtime/libjpeg/preload/report.h"

#include <strings.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/library/messages.h"

namespace exactdct {
namespace {

// What has been said. Lock-free, so a fork cannot leave any of it held.
std::atomic<uint64_t> said_statuses{0};  // a bit for each
std::atomic<bool> said_mode{false};
std::atomic<bool> said_web[WebOutcome::kKinds][101];  // by kind and quality

bool IsFirst(exactdct_status status) {
  const uint64_t bit = uint64_t{1} << status;
  return (said_statuses.fetch_or(bit, std::memory_order_relaxed) & bit) == 0;
}

bool IsVerbose() {
  const char* value = std::getenv("EXACTDCT_VERBOSE");
  return value != nullptr && *value != '\0' && std::strcmp(value, "0") != 0;
}

const char* Describe(WebOutcome::Kind kind) {
  switch (kind) {
    case WebOutcome::kSameScans:
      return "in the program's scans";
    case WebOutcome::kShortScans:
      return "in a shorter progression";
    case WebOutcome::kTranscoded:
      return "the program is transcoding";
    case WebOutcome::kAbbreviated:
      return "the stream is abbreviated, and may share its tables";
    case WebOutcome::kOtherColours:
      return "the colour space is unknown";
    default:
      return "the quantisation tables are not the standard's at one quality";
  }
}

void SayWeb(WebOutcome web) {
  if (said_web[web.kind][web.quality].exchange(true, std::memory_order_relaxed) || !IsVerbose()) {
    return;
  }
  if (web.IsApplied()) {
    std::fprintf(stderr, "exactdct: web: quality %d, %s\n", web.quality, Describe(web.kind));
  } else {
    std::fprintf(stderr, "exactdct: web: not applied: %s\n", Describe(web.kind));
  }
}

}  // namespace

bool IsWebMode() {
  const char* mode = std::getenv("EXACTDCT_MODE");
  if (mode == nullptr || *mode == '\0') return false;
  if (strcasecmp(mode, "web") == 0) return true;
  if (!said_mode.exchange(true, std::memory_order_relaxed)) {
    std::fputs(
        "exactdct: warning: unknown value of EXACTDCT_MODE ignored; use web, or leave it unset\n",
        stderr);
  }
  return false;
}

void WarnOnce(exactdct_status status) {
  if (!IsFirst(status)) return;
  std::fprintf(stderr, "exactdct: warning: not active: %s\n", StatusMessage(status));
}

void SayActive(Target target, WebOutcome web) {
  if (IsFirst(EXACTDCT_OK) && IsVerbose()) {
    std::fprintf(stderr, "exactdct: active, target %s\n", TargetName(target));
  }
  if (web.kind != WebOutcome::kNotAsked) SayWeb(web);
}

}  // namespace exactdct
