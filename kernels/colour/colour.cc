// Compiles the colour stages once for each target.
#include "kernels/colour/colour.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/colour/colour.cc"
#include <hwy/foreach_target.h>

#include "kernels/colour/downsample-inl.h"
#include "kernels/colour/matrix-inl.h"
#include "kernels/colour/overshoot-inl.h"
#include "kernels/colour/rgb-inl.h"
#include "kernels/colour/video-inl.h"
#include "kernels/simd/dispatch.h"

namespace exactdct::HWY_NAMESPACE {
template <class T>
constexpr ColourKernel kKernel = {
    ChooseRgbConverter<T>, Downsample<T>,   Extract<T>, sizeof(T) == 1 ? ExpandBytes : ExpandWords,
    Complement<T>,         ConvertBt709<T>, Overshoot};
#ifdef EXACTDCT_LEAN  // the npm package takes only 8-bit pixels
constexpr ColourKernel kColourKernels[] = {kKernel<uint8_t>, {}};
#else
constexpr ColourKernel kColourKernels[] = {kKernel<uint8_t>, kKernel<uint16_t>};
#endif
}  // namespace exactdct::HWY_NAMESPACE

#if HWY_ONCE
namespace exactdct {

const ColourKernel& ColourKernelFor(Target target, int bits) {
  return EXACTDCT_DISPATCH(target, kColourKernels)[bits == 8 ? 0 : 1];
}

}  // namespace exactdct
#endif
