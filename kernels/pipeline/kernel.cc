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

#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX3) && (HWY_TARGETS & HWY_AVX2)
namespace {

// A batch costs nearly as much however few blocks it has, and some CPUs run AVX-512 at half width.
// So what fits a batch of AVX2, as a thumbnail's rows do, goes there.
Fallbacks TransformInFittingVectors(const Tables& tables, std::span<const Strip> strips) {
  size_t blocks = 0;
  for (const Strip& strip : strips) blocks += (strip.width + 7) / 8;
  return (blocks <= N_AVX2::kBatchBlocks ? N_AVX2::Transform : N_AVX3::Transform)(tables, strips);
}

constexpr Kernel kAvx512Kernel = {N_AVX3::kKernel.target, TransformInFittingVectors,
                                  N_AVX3::InRange};

}  // namespace
#endif

// The compiler's CPU detection stands in for Highway's, which lives in libhwy. That library spends
// milliseconds on a timer as it loads, Debian has no static build of it, and asking it for the
// targets changes process-wide state that a host program may rely on.
const Kernel& BestKernel(Target cap) {
#if HWY_ARCH_X86
  const CpuFeatures cpu = DetectCpu();
#if (HWY_TARGETS & HWY_AVX3) && (HWY_TARGETS & HWY_AVX2)
  if (cpu.avx512 && cap >= Target::kAvx512) return kAvx512Kernel;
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
