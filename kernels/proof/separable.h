// The proof of the row-parallel kernel, as analysis.h gives that of the batch kernel: its flow
// graphs on symbolic samples, in its own order.
#ifndef EXACTDCT_KERNELS_PROOF_SEPARABLE_H_
#define EXACTDCT_KERNELS_PROOF_SEPARABLE_H_

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/frs/separable-inl.h"
#include "kernels/proof/analysis.h"
#include "kernels/transform/quadrants.h"

namespace exactdct::analysis {

// The kernel passes down the columns first, and then across. The first pass is that of kRows, which
// fits its lanes, but for the names of the samples. The second gives the same forms as ever.
static_assert([] {
  Stage forms{};
  for (size_t i = 0; i < 64; ++i) forms[i].weight[i] = 1;
  graph::ColumnPass(forms.data(), forms.data());
  for (size_t row = 0; row < 64; row += 8) graph::AiPass<1>(&forms[row], &forms[row]);
  return std::equal(forms.begin(), forms.end(), kForms.begin(), AreEqual);
}());

static_assert(FitsInt16(kForms, kMaxBitsOfNarrowForms));

// The forms fill 32-bit lanes as those of 8 bits do, so they too have at most 18 significant bits
// and convert to floats exactly.
inline constexpr Stage kWideForms = [] {
  Stage wide{};
  for (size_t i = 0; i < 64; ++i) wide[i] = (1 << kFormBits) * kForms[i];
  return wide;
}();

// The FRS along each row of a stage, whose results are transposed.
template <class Frs>
constexpr Stage ReconstructRows(const Stage& in) {
  Stage out{};
  for (size_t row = 0; row < 8; ++row) {
    const auto even = graph::ReconstructFour<Frs, 0>(&in[8 * row]);
    const auto odd = graph::ReconstructFour<Frs, 1>(&in[8 * row + 4]);
    for (size_t i = 0; i < 8; ++i) out[8 * i + row] = (i % 2 == 0 ? even : odd)[i / 2];
  }
  return out;
}

template <class Frs>
inline constexpr Stage kAcross = ReconstructRows<Frs>(kWideForms);

// By coefficient.
template <class Frs>
inline constexpr Stage kSeparableOutputs = ReconstructRows<Frs>(kAcross<Frs>);

static_assert(std::all_of(kSeparableOutputs<graph::ShiftAddFrs>.begin(),
                          kSeparableOutputs<graph::ShiftAddFrs>.end(),
                          [](const Linear& out) { return out.peak < 0x1p31; }),
              "a shift-add chain overflows 32 bits");

// By lane.
template <class Frs>
inline constexpr EstimateBounds kSeparableBounds = [] {
  EstimateBounds bounds{};
  for (size_t i = 0; i < 64; ++i) Bound(kSeparableOutputs<Frs>[i], kSlotOf[i], LaneOf(i), bounds);
  return bounds;
}();

static_assert(SuitsTheDeadZone(kSeparableBounds<graph::ShiftAddFrs>));
// Two rounds of float multiply-adds make this bound the widest, at 0.154 of a step.
static_assert(SuitsTheDeadZone(kSeparableBounds<graph::MultiplyFrs>, 0.25));

inline constexpr Bounds kDerivedBounds = {
    {kEstimateBounds<graph::ShiftAddFrs>, kEstimateBounds<graph::MultiplyFrs>},
    {kSeparableBounds<graph::ShiftAddFrs>, kSeparableBounds<graph::MultiplyFrs>},
    kEstimateBounds<graph::CoarseFrs>,
    kRefinedErrors};

}  // namespace exactdct::analysis

#endif  // EXACTDCT_KERNELS_PROOF_SEPARABLE_H_
