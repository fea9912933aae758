#include "runtime/libjpeg/preload/report.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/library/messages.h"

namespace exactdct {
namespace {

// A bit for each status that has been reported. Lock-free, so a fork cannot leave it held.
std::atomic<uint64_t> reported{0};

bool IsFirst(exactdct_status status) {
  const uint64_t bit = uint64_t{1} << status;
  return (reported.fetch_or(bit, std::memory_order_relaxed) & bit) == 0;
}

bool IsVerbose() {
  const char* value = std::getenv("EXACTDCT_VERBOSE");
  return value != nullptr && *value != '\0' && std::strcmp(value, "0") != 0;
}

}  // namespace

void WarnOnce(exactdct_status status) {
  if (!IsFirst(status)) return;
  std::fprintf(stderr, "exactdct: warning: not active: %s\n", StatusMessage(status));
}

void SayActive(Target target) {
  if (!IsFirst(EXACTDCT_OK) || !IsVerbose()) return;
  std::fprintf(stderr, "exactdct: active, target %s\n", TargetName(target));
}

}  // namespace exactdct
