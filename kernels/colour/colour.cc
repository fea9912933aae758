// Compiles the colour stages once for each target.
#include "kernels/colour/colour.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/colour/colour.cc"
#include <hwy/foreach_target.h>

#include "kernels/colour/downsample-inl.h"
#include "kernels/colour/matrix-inl.h"
#include "kernels/colour/rgb-inl.h"
#include "kernels/colour/video-inl.h"

namespace exactdct::HWY_NAMESPACE {
template <class T>
constexpr ColourKernel kKernel = {
    ChooseRgbConverter<T>, Downsample<T>,  Extract<T>, sizeof(T) == 1 ? ExpandBytes : ExpandWords,
    Complement<T>,         ConvertBt709<T>};
constexpr ColourKernel kColourKernels[] = {kKernel<uint8_t>, kKernel<uint16_t>};
}  // namespace exactdct::HWY_NAMESPACE

#if HWY_ONCE
namespace exactdct {

const ColourKernel& ColourKernelFor(Target target, int bits) {
  const size_t depth = bits == 8 ? 0 : 1;
#if HWY_ARCH_X86
#if HWY_TARGETS & HWY_AVX3
  if (target >= Target::kAvx512) return N_AVX3::kColourKernels[depth];
#endif
#if HWY_TARGETS & HWY_AVX2
  if (target >= Target::kAvx2) return N_AVX2::kColourKernels[depth];
#endif
  if (target >= Target::kSse4) return N_SSE4::kColourKernels[depth];
#else
  if (target != Target::kScalar) return HWY_NAMESPACE::kColourKernels[depth];
#endif
  return N_SCALAR::kColourKernels[depth];
}

}  // namespace exactdct
#endif
