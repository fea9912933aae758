// What the first estimate leaves in doubt. A second estimate in doubles settles nearly all of it,
// and recognises true ties, a vector at a time. Near ties go to the exact decision, one by one.
#if defined(EXACTDCT_KERNELS_ROUNDING_REFINE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_ROUNDING_REFINE_INL_H_
#undef EXACTDCT_KERNELS_ROUNDING_REFINE_INL_H_
#else
#define EXACTDCT_KERNELS_ROUNDING_REFINE_INL_H_
#endif

#include <array>
#include <bit>

#include "kernels/proof/bounds.h"
#include "kernels/rounding/decide.h"
#include "kernels/rounding/quantise-inl.h"
#include "kernels/rounding/terms.h"
#include "kernels/simd/doubles-inl.h"
#include "kernels/transform/workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

using Parts = std::array<VDouble, 4>;
using MaskDouble = hd::Mask<DDouble>;

// `magnitude`, less one in the `open` lanes whose |F| falls short of their `boundary`.
HWY_INLINE VDouble DecideLanes(const Settings& settings, size_t slot, const Parts& parts,
                               VDouble estimate, VDouble boundary, MaskDouble open,
                               VDouble magnitude) {
  constexpr size_t kLanes = hd::MaxLanes(DDouble());
  double stored[4][kLanes], values[kLanes], boundaries[kLanes], flags[kLanes], decided[kLanes];
  for (size_t part = 0; part < 4; ++part) hd::StoreU(parts[part], DDouble(), stored[part]);
  hd::StoreU(estimate, DDouble(), values);
  hd::StoreU(boundary, DDouble(), boundaries);
  hd::StoreU(hd::IfThenElseZero(open, hd::Set(DDouble(), 1)), DDouble(), flags);
  hd::StoreU(magnitude, DDouble(), decided);
  const size_t i = kCoefficientOf[slot];
  const int boundary_bits = settings.dead_zone ? kDeadZoneBits : 1;  // after the binary point
  for (size_t lane = 0; lane < kLanes; ++lane) {
    if (flags[lane] == 0) continue;
    const int64_t sign = values[lane] < 0 ? -1 : 1;
    std::array<int64_t, 4> y;  // of |F|
    for (size_t part = 0; part < 4; ++part) {
      const int64_t value = static_cast<int64_t>(stored[part][lane]) >> (16 - settings.Excess());
      y[part] = sign * kPartsOf[slot][part].factor * value;
    }
    const int64_t numerator =
        static_cast<int64_t>(boundaries[lane] * (1 << boundary_bits)) * settings.divisor[i];
    const int side = CompareExactly(i, y, numerator, settings.fraction_bits[i] + boundary_bits);
    if (side < 0) decided[lane] -= 1;
  }
  return hd::LoadU(DDouble(), decided);
}

// The lanes in which F, at the scale of the slots, is exactly `boundary`. The products are exact.
HWY_INLINE MaskDouble IsExactly(size_t slot, const Parts& parts, VDouble boundary) {
  const auto matches = [&](size_t part) HWY_ATTR {
    return hd::Eq(parts[part], boundary * hd::Set(DDouble(), kTermsOf[slot].unit[part]));
  };
  return hd::And(hd::And(matches(0), matches(1)), hd::And(matches(2), matches(3)));
}

// The correctly rounded result of one slot, for one half of a batch.
template <class Y>
HWY_INLINE V32 Refine(const Settings& settings, const Y& y, size_t half, size_t slot,
                      Fallbacks& fallbacks) {
  const DDouble d;
  const size_t i = kCoefficientOf[slot];
  // Slots hold values times 2^(16 - Excess()), so a step of the result is this much of their F.
  const double step =
      0x1p-15 * settings.divisor[i] *
      static_cast<double>(int64_t{1} << (31 - settings.Excess() - settings.fraction_bits[i]));
  const double gain = 1 / step;
  const VDouble error = hd::Set(d, kBounds.refined_error[slot] * 0x1p16 * gain);
  // A magnitude n >= 1 begins at the boundary n - lead, or where the dead zone ends.
  const double lead = settings.Truncates() ? 0 : 0.5;
  const bool has_dead_zone = settings.HasDeadZone(i);
  const VDouble one = hd::Set(d, 1);

  std::array<Doubles, 4> stored;
  for (size_t part = 0; part < 4; ++part) {
    stored[part] = ToDoubles(y.GetEither(half, kPartsOf[slot][part].slot));
  }
  Doubles results;
  EXACTDCT_UNROLL
  for (size_t k = 0; k < results.size(); ++k) {
    const Parts parts = {stored[0][k], stored[1][k], stored[2][k], stored[3][k]};
    VDouble f = parts[0] * hd::Set(d, kTermsOf[slot].weight[0]);
    for (size_t part = 1; part < 4; ++part) {
      f = hd::MulAdd(parts[part], hd::Set(d, kTermsOf[slot].weight[part]), f);
    }
    const VDouble estimate = f * hd::Set(d, gain);
    const VDouble above = hd::Max(hd::Floor(hd::Abs(estimate) + hd::Set(d, lead + 0.5)), one);
    VDouble boundary = above - hd::Set(d, lead);  // the only one within 3/8
    if (has_dead_zone) boundary = hd::Max(boundary, hd::Set(d, kDeadZone));
    const VDouble past = hd::Abs(estimate) - boundary;  // exact whenever it is small
    // Lanes in doubt go away from zero, which is right for those on the boundary.
    VDouble magnitude = above - hd::IfThenElseZero(hd::Lt(past, hd::Neg(error)), one);
    MaskDouble open = hd::Le(hd::Abs(past), error);
    if (!hd::AllFalse(d, open)) {
      const VDouble tie = hd::CopySignToAbs(boundary, estimate) * hd::Set(d, step);
      open = hd::AndNot(IsExactly(slot, parts, tie), open);
      if (HWY_UNLIKELY(!hd::AllFalse(d, open))) {
        fallbacks.decided += hd::CountTrue(d, open);
        magnitude = DecideLanes(settings, slot, parts, estimate, boundary, open, magnitude);
      }
    }
    results[k] = hd::CopySignToAbs(magnitude, estimate);
  }
  return FromDoubles(results);
}

// Settles the estimates in doubt among the `suspects` slots.
template <class Y>
HWY_NOINLINE void RefineDoubts(const Tables& tables, const Y& y, size_t halves, uint64_t suspects,
                               Results& results, Fallbacks& fallbacks) {
  // Marking first and refining after keeps unpredictable branches out of the search. The marks are
  // bits, since each load would wait for the address of the last store to a list.
  uint64_t doubts[kHalves] = {};
  const auto doubted = [&](size_t half, size_t slot) HWY_ATTR {
    return InDoubt(results[half][slot], hn::Set(D32(), tables.by_slot.window[slot]));
  };
  for (; suspects != 0; suspects &= suspects - 1) {
    const auto slot = static_cast<size_t>(std::countr_zero(suspects));
    for (size_t half = 0; half < kHalves && half < halves; ++half) {
      doubts[half] |= uint64_t{!hn::AllFalse(D32(), doubted(half, slot))} << slot;
    }
  }
  for (size_t half = 0; half < halves; ++half) {
    for (uint64_t slots = doubts[half]; slots != 0; slots &= slots - 1) {
      const auto slot = static_cast<size_t>(std::countr_zero(slots));
      fallbacks.refined += hn::CountTrue(D32(), doubted(half, slot));
      results[half][slot] = hn::ShiftLeft<16>(Refine(tables.settings, y, half, slot, fallbacks));
    }
  }
}

// For fixed point that is too fine for a first estimate.
template <class Y>
HWY_NOINLINE void RefineAll(const Tables& tables, const Y& y, size_t halves, Results& results,
                            Fallbacks& fallbacks) {
  for (uint64_t slots = tables.SlotsOf(Frs::kExact); slots != 0; slots &= slots - 1) {
    const auto slot = static_cast<size_t>(std::countr_zero(slots));
    for (size_t half = 0; half < halves; ++half) {
      results[half][slot] = Refine(tables.settings, y, half, slot, fallbacks);
    }
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
