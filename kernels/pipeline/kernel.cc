// Compiles the pipeline once for each target, and lists those that the CPU runs.
#include "kernels/pipeline/kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pipeline/kernel.cc"
#include <hwy/foreach_target.h>

#include "kernels/pipeline/pipeline-inl.h"
#include "kernels/pipeline/range-inl.h"
#include "kernels/simd/builtins.h"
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

constexpr Kernel kKernel = {TargetOf(HWY_TARGET).value(), Transform, InRange};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exactdct {

// The compiler's CPU detection stands in for Highway's, which lives in libhwy. That library spends
// milliseconds on a timer as it loads, Debian has no static build of it, and asking it for the
// targets changes process-wide state that a host program may rely on.
const Kernel& BestKernel(Target cap) {
#if HWY_ARCH_X86
  const CpuFeatures cpu = DetectCpu();
#if HWY_TARGETS & HWY_AVX3
  if (cpu.avx512 && cap >= Target::kAvx512) return N_AVX3::kKernel;
#endif
#if HWY_TARGETS & HWY_AVX2
  if (cpu.avx2 && cap >= Target::kAvx2) return N_AVX2::kKernel;
#endif
  if (cpu.sse4 && cap >= Target::kSse4) return N_SSE4::kKernel;
#else
  // The baseline: NEON on aarch64, SIMD in WebAssembly, and scalar elsewhere.
  if (cap != Target::kScalar) return HWY_NAMESPACE::kKernel;
#endif
  return N_SCALAR::kKernel;
}

}  // namespace exactdct
#endif
