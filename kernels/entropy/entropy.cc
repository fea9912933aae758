// Compiles the entropy coder once for each target.
#include "kernels/entropy/entropy.h"

// AVX-512 is of use here only with VBMI2, so Highway's AVX3_DL takes the place of its AVX3.
#if defined(__x86_64__) && !defined(HWY_WANT_AVX3_DL)
#define HWY_WANT_AVX3_DL
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX3_DL | HWY_AVX2 | HWY_SSE4 | HWY_SCALAR))
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/entropy/entropy.cc"
#include <hwy/foreach_target.h>

#include "kernels/entropy/pack-inl.h"
#include "kernels/entropy/refinement-inl.h"
#include "kernels/entropy/reorder-inl.h"
#include "kernels/entropy/symbols-inl.h"
#include "kernels/entropy/tokens-inl.h"
#include "kernels/simd/dispatch.h"

// Those stages are portable. Where a target does one by another algorithm, its file replaces it.
// Each of these files serves one target, and so has a plain include guard.
#if HWY_TARGET == HWY_AVX3_DL
#include "kernels/entropy/vbmi2-inl.h"
#elif EXACTDCT_NEON
#include "kernels/entropy/neon-inl.h"
#elif HWY_TARGET == HWY_SCALAR
#include "kernels/entropy/scalar-inl.h"
#else
namespace exactdct::HWY_NAMESPACE {
constexpr void Specialise(EntropyKernel&) {}
}  // namespace exactdct::HWY_NAMESPACE
#endif

namespace exactdct::HWY_NAMESPACE {
constexpr EntropyKernel kEntropyKernel = [] {
  EntropyKernel kernel = {Reorder,  Tokenise<>,   MakeSymbols, SelectBand,
                          CodeBand, CountSymbols, Pack,        Stuff};
  Specialise(kernel);
  return kernel;
}();
}  // namespace exactdct::HWY_NAMESPACE

#if HWY_ONCE
namespace exactdct {

const EntropyKernel& EntropyKernelFor(Target target) {
  return EXACTDCT_DISPATCH(target, kEntropyKernel);
}

}  // namespace exactdct
#endif
