// The proof, run by the compiler: the product's own flow graphs on symbolic samples. It checks that
// the passes and the fold fit their lanes, and derives every error bound.
#ifndef EXACTDCT_KERNELS_PROOF_ANALYSIS_H_
#define EXACTDCT_KERNELS_PROOF_ANALYSIS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <type_traits>

#include "kernels/frs/coarse-inl.h"
#include "kernels/frs/multiply-inl.h"
#include "kernels/frs/shift_add-inl.h"
#include "kernels/proof/bounds.h"
#include "kernels/proof/linear.h"
#include "kernels/transform/cosines.h"
#include "kernels/transform/fold-inl.h"
#include "kernels/transform/sets.h"

namespace exactdct::analysis {

namespace graph = HWY_NAMESPACE;
using Stage = std::array<Linear, 64>;

// With a level of zero. identity.h shows that any other gives the same.
inline constexpr Stage kRows = [] {
  Stage rows{};
  for (size_t i = 0; i < 64; ++i) rows[i].weight[i] = 1;
  for (size_t row = 0; row < 8; ++row) {
    graph::LevelShiftedPass(&rows[8 * row], Linear{}, &rows[8 * row]);
  }
  return rows;
}();

inline constexpr Stage kForms = [] {
  Stage forms = kRows;
  graph::ColumnPass(forms.data(), forms.data());  // in place, as in the pipeline
  return forms;
}();

inline constexpr Stage kSlots = [] {
  Stage y{};
  graph::ColumnPassAndFold(kRows.data(), y.data());
  return y;
}();

// Whether every value of a stage is in [-2^15, 2^15), for samples in [-2^(bits-1), 2^(bits-1)) that
// are multiples of `step`.
constexpr bool FitsInt16(const Stage& stage, int bits, double step = 1) {
  const double low = -(1 << (bits - 1)), high = -low - step;
  for (const Linear& value : stage) {
    double least = 0, most = 0;
    for (const double w : value.weight) {
      least += w * (w > 0 ? low : high);
      most += w * (w > 0 ? high : low);
    }
    if (least < -32768 || most >= 32768) return false;
  }
  return true;
}

// The first pass runs before the level shift, so it must also hold unsigned 12-bit samples.
static_assert(FitsInt16(kRows, 13));
static_assert(FitsInt16(kSlots, 8) && !FitsInt16(kSlots, 9));
// Deeper samples are scaled to this range, and their Y then has 16 more bits below it.
static_assert(FitsInt16(kSlots, 8, 0x1p-4));

// decide.cc needs every part of Y to be at most 2^21 for 12-bit samples, so 2^17 for these.
static_assert([] {
  for (const auto& parts : kPartsOf) {
    for (const Part& part : parts) {
      if (Magnitude(part.factor) * kSlots[part.slot].Reach() > 0x1p17) return false;
    }
  }
  return true;
}());

// The 1-D basis of T.81 A.3.3, C(n) / 2 cos((2x + 1) n pi / 16), is c(Angle(n, x)) / 4.
constexpr size_t Angle(size_t n, size_t x) { return n == 0 ? 4 : (2 * x + 1) * n % 32; }

// The basis at 8n + x.
inline constexpr std::array<double, 64> kBasis = [] {
  std::array<double, 64> basis{};
  for (size_t i = 0; i < 64; ++i) {
    const size_t angle = Angle(i / 8, i % 8);
    basis[i] = TwoCos(angle > 16 ? 32 - angle : angle) / 4;
  }
  return basis;
}();

// F of the coefficient in a slot.
constexpr Linear Dct(size_t slot) {
  const size_t v = kCoefficientOf[slot] / 8, u = kCoefficientOf[slot] % 8;
  Linear f;
  for (size_t i = 0; i < 64; ++i) f.weight[i] = kBasis[8 * v + i / 8] * kBasis[8 * u + i % 8];
  return f;
}

// The term of F that comes from one of Ya, Yb, Yc and Yd.
constexpr Linear Term(size_t slot, size_t part) {
  constexpr double kZ[] = {1, kZ1, kZ2, kZ1Z2};
  const Part where = kPartsOf[slot][part];
  return where.factor * kZ[part] / ToDouble(AraiScale(kCoefficientOf[slot])) * kSlots[where.slot];
}

// Covers the roundings of this analysis itself, which are under 2^-36 in F.
inline constexpr double kAnalysisError = 0x1p-30;

// identity.h shows that the terms sum to F exactly, so what is left here is those roundings.
constexpr bool DoublesAreClose(size_t begin, size_t end) {
  for (size_t slot = begin; slot < end; ++slot) {
    const Linear sum = Term(slot, 0) + Term(slot, 1) + Term(slot, 2) + Term(slot, 3);
    if ((sum - Dct(slot)).Reach() > kAnalysisError) return false;
  }
  return true;
}
static_assert(DoublesAreClose(0, 32));
static_assert(DoublesAreClose(32, 64));

// The outputs of an FRS for the sets of one shape. In 32-bit lanes, its inputs carry 16
// fraction bits.
template <class Frs, const SetShape& kShape>
inline constexpr Stage kOutputs = [] {
  constexpr double kUnit = std::is_same_v<Frs, graph::CoarseFrs> ? 1 : 0x1p16;
  Stage out{};
  for (size_t slot = kShape.begin; slot < kShape.end; slot += kShape.members) {
    const auto in = [&](size_t part) {
      Linear input = kUnit * kSlots[slot + part];
      input.peak = 0;  // it was shown to fit above, more tightly than its reach would
      return input;
    };
    const auto put = [&](const auto& set) { std::copy(set.begin(), set.end(), &out[slot]); };
    if constexpr (kShape.members == 2) {
      put(Frs::Reconstruct(in(0), in(1)));
    } else {
      put(Frs::Reconstruct(in(0), in(1), in(2), in(3)));
    }
  }
  return out;
}();

template <class Frs>
constexpr const Linear& Output(size_t slot) {
  if (slot < kEdgePairs.end) return kOutputs<Frs, kEdgePairs>[slot];
  if (slot < kInnerPairs.end) return kOutputs<Frs, kInnerPairs>[slot];
  if (slot < kEdgeQuads.end) return kOutputs<Frs, kEdgeQuads>[slot];
  if (slot < kMixedQuads.end) return kOutputs<Frs, kMixedQuads>[slot];
  return kOutputs<Frs, kOddQuads>[slot];
}

template <class Frs>
constexpr double Peak() {
  double peak = 0;
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    peak = std::max(peak, Output<Frs>(slot).peak);
  }
  return peak;
}

static_assert(Peak<graph::ShiftAddFrs>() < 0x1p31, "a shift-add chain overflows 32 bits");
static_assert(Peak<graph::CoarseFrs>() < 0x1p15, "the coarse FRS overflows 16 bits");

// Fills entry `index` of `bounds`, for an FRS output that estimates the coefficient in `slot`.
constexpr void Bound(const Linear& out, size_t slot, size_t index, EstimateBounds& bounds) {
  const Linear f = Dct(slot);
  // Any scale gives a valid bound. The least-squares one gives a small bound.
  double projection = 0, norm = 0;
  for (size_t i = 0; i < 64; ++i) {
    projection += out.weight[i] * f.weight[i];
    norm += out.weight[i] * out.weight[i];
  }
  bounds.scale[index] = projection / norm;
  const Linear estimate = bounds.scale[index] * out;
  // The quantiser rounds four times: its input, its scale, their product and the sum. The
  // hundredth covers their compounding, the doubles from which the scale is made, and the 1/32
  // that NudgeRationals adds to the reach.
  const double quantiser_error = 4.01 * kFloatUlp * estimate.Reach();
  bounds.error[index] = (estimate - f).Reach() + quantiser_error + kAnalysisError;
}

// By slot.
template <class Frs>
inline constexpr EstimateBounds kEstimateBounds = [] {
  EstimateBounds bounds{};
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    Bound(Output<Frs>(slot), slot, slot, bounds);
  }
  return bounds;
}();

// The dead zone chooses its divisor on a first estimate (quantise-inl.h), which may err by 3/8 of
// a step. The error is largest at Q = 1 and 12 bits, where it is 16 times these.
constexpr bool SuitsTheDeadZone(const EstimateBounds& bounds, double most = 0.125) {
  return 16 * *std::max_element(bounds.error.begin(), bounds.error.end()) < most;
}
static_assert(SuitsTheDeadZone(kEstimateBounds<graph::ShiftAddFrs>));
static_assert(SuitsTheDeadZone(kEstimateBounds<graph::MultiplyFrs>));

// The second estimate sums the four terms in doubles and scales the sum. In units of 2^-52,
// relative to each term: the weights err by under 24 (k(7)^2 = 1 - cos(pi / 8) cancels four bits),
// the products and sums by 4, and the scale and its product by 2. That is under 2^-47.
inline constexpr std::array<double, 64> kRefinedErrors = [] {
  std::array<double, 64> errors{};
  for (size_t slot = 0; slot < 64; ++slot) {
    for (size_t part = 0; part < 4; ++part) errors[slot] += 0x1p-47 * Term(slot, part).Reach();
  }
  return errors;
}();

}  // namespace exactdct::analysis

#endif  // EXACTDCT_KERNELS_PROOF_ANALYSIS_H_
