// Shares the blocks between the two kernels, for each target, and finds the best target of the CPU.
#include "kernels/pipeline/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pipeline/kernel.cc"
#include <hwy/foreach_target.h>

#include "kernels/pipeline/pipeline-inl.h"
#include "kernels/pipeline/range-inl.h"
#include "kernels/pipeline/row_parallel-inl.h"
#include "kernels/simd/builtins.h"
#include "kernels/simd/dispatch.h"
#include "kernels/simd/targets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <size_t kSampleBytes>
HWY_NOINLINE Fallbacks TransformInBatches(const Tables& tables, std::span<const Strip> strips) {
  Pipeline pipeline(tables);
  const size_t output_bytes = tables.settings.OutputBytes();
  const auto run = [&](const Batch& batch) HWY_ATTR { pipeline.Run<kSampleBytes>(batch); };
#if HWY_TARGET != HWY_SCALAR && !defined(EXACTDCT_LEAN)
  if (tables.share == RowParallelShare::kRest) {
    RowParallel<kSampleBytes> rest(tables);
    RunFullBatches<kSampleBytes>(strips, output_bytes, run, rest);
    return rest.Finish() + pipeline.fallbacks();
  }
#endif
  PaddedBatches<kSampleBytes, decltype(run)> rest(output_bytes, run);
  RunFullBatches<kSampleBytes>(strips, output_bytes, run, rest);
  rest.Finish();
  return pipeline.fallbacks();
}

template <size_t kSampleBytes>
HWY_INLINE bool SuitsRowParallel(RowParallelShare share, std::span<const Strip> strips) {
  if (share == RowParallelShare::kRest) return FullBatchesIn<kSampleBytes>(strips) == 0;
  if (share != RowParallelShare::kSmallCalls) return share == RowParallelShare::kAll;
  size_t blocks = 0;
  for (const Strip& strip : strips) blocks += strip.Blocks();
  return blocks <= kBatchBlocks / 4;
}

template <size_t kSampleBytes>
HWY_NOINLINE Fallbacks TransformSamples(const Tables& tables, std::span<const Strip> strips) {
#if HWY_TARGET != HWY_SCALAR && !defined(EXACTDCT_LEAN)
  if (SuitsRowParallel<kSampleBytes>(tables.share, strips)) {
    RowParallel<kSampleBytes> kernel(tables);
    for (const Strip& strip : strips) kernel.Add(strip, 0);
    return kernel.Finish();
  }
#endif
  return TransformInBatches<kSampleBytes>(tables, strips);
}

Fallbacks Transform(const Tables& tables, std::span<const Strip> strips) {
  return tables.settings.SampleBytes() == 1 ? TransformSamples<1>(tables, strips)
                                            : TransformSamples<2>(tables, strips);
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
