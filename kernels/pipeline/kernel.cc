// Compiles the pipeline once for each target, and lists those that the CPU runs.
#include "kernels/pipeline/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pipeline/kernel.cc"
#include <hwy/foreach_target.h>

#include "kernels/pipeline/pipeline-inl.h"
#include "kernels/pipeline/range-inl.h"
#include "kernels/simd/builtins.h"
#include "kernels/simd/dispatch.h"
#include "kernels/simd/targets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <size_t kSampleBytes>
HWY_INLINE void RunStrips(Pipeline& pipeline, size_t output_bytes, std::span<const Strip> strips) {
  const auto run = [&](const Batch& batch) HWY_ATTR { pipeline.Run<kSampleBytes>(batch); };
  Batcher<kSampleBytes, decltype(run)> batcher(output_bytes, run);
  for (const Strip& strip : strips) batcher.Add(strip);
  batcher.Finish();
}

Fallbacks Transform(const Tables& tables, std::span<const Strip> strips) {
  Pipeline pipeline(tables);
  if (tables.settings.SampleBytes() == 1) {
    RunStrips<1>(pipeline, tables.settings.OutputBytes(), strips);
  } else {
    RunStrips<2>(pipeline, tables.settings.OutputBytes(), strips);
  }
  return pipeline.fallbacks();
}

// By target, since both kinds of AVX-512 share this code.
constexpr auto kKernels = [] {
  std::array<Kernel, kTargetNames.size()> all{};
  for (size_t i = 0; i < all.size(); ++i) all[i] = {static_cast<Target>(i), Transform, InRange};
  return all;
}();

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exactdct {

// The compiler's CPU detection stands in for Highway's, which lives in libhwy. That library spends
// milliseconds on a timer as it loads, Debian has no static build of it, and asking it for the
// targets changes process-wide state that a host program may rely on.
const Kernel& BestKernel(Target cap) {
  if (cap != Target::kScalar) cap = std::max(cap, Target::kWasm);  // any of 128 bits
  // Elsewhere than on x86, what was compiled is the baseline.
  auto best = static_cast<size_t>(HWY_ARCH_X86 ? std::min(cap, DetectX86()) : cap);
  while (!IsCompiled(static_cast<Target>(best))) --best;
  return EXACTDCT_DISPATCH(static_cast<Target>(best), kKernels)[best];
}

}  // namespace exactdct
#endif
