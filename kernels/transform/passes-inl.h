// The paper's 1-D AI Arai block, as the row pass and the column pass. Nothing is rounded.
//
// Bit budget, for samples of n bits: a pass sums at most eight inputs, so the first needs n + 3
// bits and the second n + 6. Lanes may wrap on the way, as long as the results fit.
#if defined(EXACTDCT_KERNELS_TRANSFORM_PASSES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_TRANSFORM_PASSES_INL_H_
#undef EXACTDCT_KERNELS_TRANSFORM_PASSES_INL_H_
#else
#define EXACTDCT_KERNELS_TRANSFORM_PASSES_INL_H_
#endif

#include <array>
#include <cstddef>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Arai's 22 output channels are, up to sign and a factor of four, these eight integer forms:
//
//   4 S0 = (4 e0, 0, 0, 0)     4 S4 = (4 e4, 0, 0, 0)
//   4 S1 = (4r,  s,  t,  w)    4 S5 = (4r, -t,  s, -w)
//   4 S2 = (4p,  0,  0,  q)    4 S6 = (4p,  0,  0, -q)
//   4 S3 = (4r,  t, -s, -w)    4 S7 = (4r, -s, -t,  w)
enum Form : size_t { kE0, kE4, kP, kQ, kR, kS, kT, kW };

// Reads in[0], in[step], ... and writes the forms likewise, in 20 additions. May work in place.
// The inputs may be narrower than V, if their sums and differences widen.
template <size_t kStep, class In, class V>
HWY_INLINE constexpr void AiPass(const In* in, V* forms) {
  // What is copied out is not const: GCC 12 would copy it through the stack.
  V sum07 = in[0] + in[7 * kStep], diff07 = in[0] - in[7 * kStep];
  const V sum16 = in[kStep] + in[6 * kStep], diff16 = in[kStep] - in[6 * kStep];
  const V sum25 = in[2 * kStep] + in[5 * kStep], diff25 = in[2 * kStep] - in[5 * kStep];
  const V sum34 = in[3 * kStep] + in[4 * kStep], diff34 = in[3 * kStep] - in[4 * kStep];

  V ends = sum07 + sum34, middle = sum16 + sum25, p = sum07 - sum34;
  forms[kE0 * kStep] = ends + middle;
  forms[kE4 * kStep] = ends - middle;
  forms[kP * kStep] = p;
  forms[kQ * kStep] = p + (sum16 - sum25);

  const V outer = diff07 + diff16, inner = diff25 + diff34;
  forms[kR * kStep] = diff07;
  forms[kS * kStep] = outer + inner;
  forms[kT * kStep] = outer - inner;
  forms[kW * kStep] = diff16 + diff25;
}

// The pass of one row of stored samples, as if `level` had been taken from each. Only e0 feels
// that: the other forms' weights sum to zero.
template <class In, class V>
HWY_INLINE constexpr void LevelShiftedPass(const In* samples, const V& level, V* forms) {
  AiPass<1>(samples, forms);
  forms[kE0] = forms[kE0] - ShiftLeft<3>(level);
}

// From the row forms of the eight rows to forms[8 * column form + row form]. With a lane for each
// block, the paper's transpose buffer is only this change of step.
template <class V>
HWY_INLINE constexpr void ColumnPass(const V* rows, V* forms) {
  for (size_t form = 0; form < 8; ++form) AiPass<8>(rows + form, forms + form);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
