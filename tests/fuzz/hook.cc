// libFuzzer makes the choices of a scenario for the hook, and of a late change in it.
#include <cstdlib>

#include "exactdct_jpeg.h"
#include "tests/libjpeg/hook/meddling.h"
#include "tests/support/plan.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace support;
  if (size < 4) return 0;
  static const std::vector<exactdct_options> variants = Variants();
  const Scenario scenario = {0, 0, 0, {data + 3, size - 3}};
  const auto attach = [&](j_compress_ptr cinfo) {
    Check(exactdct_jpeg_attach_with_options(cinfo, &variants[data[0] % variants.size()]));
  };
  Compressor ours, theirs;
  size_t suspensions = 0;
  if (Encode(scenario, ours, attach, &suspensions) != Encode(scenario, theirs, AttachOracle) ||
      Meddle(scenario, data[1], data[2]) == Outcome::kCorrupt) {
    std::abort();
  }
  return 0;
}
