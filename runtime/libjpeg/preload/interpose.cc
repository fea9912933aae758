#include "runtime/libjpeg/preload/interpose.h"

#include <atomic>
#include <cstdlib>
#include <cstring>

#include "runtime/libjpeg/hook/hook.h"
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

void SayActive(Target target) {
  if (!IsFirst(EXACTDCT_OK) || !IsVerbose()) return;
  std::fprintf(stderr, "exactdct: active, target %s\n", TargetName(target));
}

}  // namespace

void WarnOnce(exactdct_status status) {
  if (!IsFirst(status)) return;
  std::fprintf(stderr, "exactdct: warning: not active: %s\n", StatusMessage(status));
}

void AttachAndReport(j_compress_ptr cinfo) {
  if (const exactdct_status status = Attach(cinfo, nullptr, SayActive)) WarnOnce(status);
}

void StartAndAttach(StartCompress start, j_compress_ptr cinfo, boolean write_all_tables) {
  StartSafely(start, cinfo, write_all_tables);
  AttachAndReport(cinfo);
}

void WriteAndAttach(WriteCoefficients write, j_compress_ptr cinfo, jvirt_barray_ptr* arrays) {
  write(cinfo, arrays);
  AttachAndReport(cinfo);
}

}  // namespace exactdct
