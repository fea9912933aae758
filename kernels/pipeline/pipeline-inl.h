// The batch kernel, which gives each block a lane. It takes one batch from samples to output: load,
// row pass, column pass, fold, FRS, quantise, store.
//
// Lanes stay 16 bits wide as far as the bit budget allows (analysis.h checks it): through the fold
// for samples of up to 8 bits, and through one pass up to 12.
#if defined(EXACTDCT_KERNELS_PIPELINE_PIPELINE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_PIPELINE_PIPELINE_INL_H_
#undef EXACTDCT_KERNELS_PIPELINE_PIPELINE_INL_H_
#else
#define EXACTDCT_KERNELS_PIPELINE_PIPELINE_INL_H_
#endif

#include <bit>

#include "kernels/frs/dempster_macleod-inl.h"
#include "kernels/frs/expansion-inl.h"
#include "kernels/frs/multiply-inl.h"
#include "kernels/frs/shift_add-inl.h"
#include "kernels/pipeline/batch-inl.h"
#include "kernels/pipeline/load-inl.h"
#include "kernels/pipeline/store-inl.h"
#include "kernels/pipeline/zigzag.h"
#include "kernels/rounding/quantise-inl.h"
#include "kernels/rounding/refine-inl.h"
#include "kernels/rounding/screen-inl.h"
#include "kernels/simd/shuffle-inl.h"
#include "kernels/transform/fold-inl.h"
#include "kernels/transform/passes-inl.h"
#include "kernels/transform/workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

class Pipeline {
 public:
  explicit Pipeline(const Tables& tables) : tables_(tables), settings_(tables.settings) {}

  template <size_t kSampleBytes>
  HWY_NOINLINE void Run(const Batch& batch) {
    RowPass<kSampleBytes>(batch);
    if (settings_.bits <= 8) {
      NarrowTransform();
    } else {
      BroadTransform();
    }
    if (settings_.output == Output::kErrorFree) return StoreErrorFree(batch);

    if (tables_.SlotsOf(Frs::kExact) != 0) {
      settings_.bits <= 8 ? ReconstructExactly(narrow_y_, batch)
                          : ReconstructExactly(broad_y_, batch);
    }
    if (~tables_.SlotsOf(Frs::kExact) != 0) ReconstructAsInPaper();
    if (!settings_.Quantises()) return StoreFixedPoint(batch);
    settings_.output == Output::kZigzag ? StoreQuantised<true>(batch)
                                        : StoreQuantised<false>(batch);
  }

  Fallbacks fallbacks() const { return fallbacks_; }

 private:
  template <size_t kSampleBytes>
  HWY_INLINE void RowPass(const Batch& batch) {
    const V16 level = hn::Set(D16(), static_cast<int16_t>(settings_.Level()));
    for (size_t y = 0; y < 8; ++y) {
      Samples<kSampleBytes> x[8];
      LoadRow<kSampleBytes>(batch, y, x);
      V16 forms[8];
      LevelShiftedPass(x, level, forms);
      EXACTDCT_UNROLL
      for (size_t form = 0; form < 8; ++form) rows_.value[8 * y + form] = forms[form];
    }
  }

  HWY_NOINLINE void NarrowTransform() {
    ColumnPassAndFold(AsBase(rows_.value), AsBase(narrow_y_.value));
  }

  HWY_NOINLINE void BroadTransform() {
    BroadForms();
    for (size_t half = 0; half < kHalves; ++half) {
      Fold(broad_forms_.value[half], broad_y_.value[half]);
    }
  }

  HWY_NOINLINE void BroadForms() {
    Broaden(rows_, broad_forms_);
    for (auto& half : broad_forms_.value) ColumnPass(half, half);
  }

  HWY_NOINLINE void Broaden(const Narrow& from, Broad& to) const {
    const int excess = settings_.Excess();
    for (size_t i = 0; i < 64; ++i) {
      for (size_t half = 0; half < kHalves; ++half) {
        to.value[half][i] = hn::ShiftRightSame(from.Get(half, i), excess);
      }
    }
  }

  template <class Y>
  HWY_INLINE void ReconstructExactly(const Y& y, const Batch& batch) {
    if (!tables_.estimates) return RefineAll(tables_, y, batch.halves, results_, fallbacks_);
    // In noise the screen finds nothing, so it sits out the batch after a fruitless one.
    const uint64_t zeros = screen_rests_ ? 0 : FindZeroSets(tables_, y, last_zeros_, results_);
    last_zeros_ = zeros;
    screen_rests_ = !screen_rests_ && zeros == 0;
    const uint64_t suspects = settings_.estimator == Estimator::kMultiply
                                  ? EstimateWith<MultiplyFrs>(y, zeros, batch)
                                  : EstimateWith<ShiftAddFrs>(y, zeros, batch);
    if (settings_.Truncates()) TurnTowardZero(batch.halves, results_);
    if (suspects != 0) RefineDoubts(tables_, y, batch.halves, suspects, results_, fallbacks_);
  }

  template <class Policy, class Y>
  HWY_INLINE uint64_t EstimateWith(const Y& y, uint64_t zeros, const Batch& batch) {
    const auto prefetch = [&batch](size_t block) HWY_ATTR { PrefetchOutput(batch, block); };
    return settings_.dead_zone ? Estimate<Policy, true>(tables_, y, zeros, results_, prefetch)
                               : Estimate<Policy, false>(tables_, y, zeros, results_, prefetch);
  }

  HWY_NOINLINE void ReconstructAsInPaper() {
    if (settings_.bits <= 8) {
      if (tables_.SlotsOf(Frs::kDempsterMacleod) != 0) BroadForms();
      Broaden(narrow_y_, broad_y_);
    }
    ApplyDesign<DempsterMacleodFrs>(Frs::kDempsterMacleod, broad_forms_);
    ApplyDesign<ExpansionFrs<Expansion437>>(Frs::kExpansion437, broad_y_);
    ApplyDesign<ExpansionFrs<Expansion12>>(Frs::kExpansion12, broad_y_);
  }

  // Overwrites the results of the slots that name this design, and no others.
  template <class Design>
  HWY_INLINE void ApplyDesign(Frs frs, const Broad& input) {
    if (tables_.SlotsOf(frs) == 0) return;
    const int position = tables_.estimates ? 16 : 0;
    for (size_t half = 0; half < kHalves; ++half) {
      V32 x[64];
      Design::Reconstruct(input.value[half], x);
      for (uint64_t slots = tables_.SlotsOf(frs); slots != 0; slots &= slots - 1) {
        const auto slot = static_cast<size_t>(std::countr_zero(slots));
        const V32 sign = hn::BroadcastSignBit(x[slot]);
        const int shift = tables_.shift[slot];
        const uint64_t rounding = settings_.Truncates() ? 0 : uint64_t{1} << (shift - 1);
        const auto quantised = [&](uint64_t addend) HWY_ATTR {
          return MulAddShift(hn::Abs(x[slot]), tables_.multiplier[slot], addend, shift);
        };
        V32 magnitude = quantised(rounding);
        if (settings_.HasDeadZone(kCoefficientOf[slot])) {
          // Adding 3/8 in place of 1/2 leaves zero just what is under 5/8.
          constexpr auto kRest = static_cast<uint64_t>((1 - kDeadZone) * (1 << kDeadZoneBits));
          const V32 outside = quantised(kRest << (shift - kDeadZoneBits));
          magnitude = hn::IfThenZeroElse(hn::Eq(outside, hn::Zero(D32())), magnitude);
        }
        results_[half][slot] = hn::ShiftLeftSame(hn::Xor(magnitude, sign) - sign, position);
      }
    }
  }

  template <bool kInZigzag>
  HWY_NOINLINE void StoreQuantised(const Batch& batch) const {
    const auto slot = [](size_t i) { return kSlotOf[kInZigzag ? kZigzag[i] : i]; };
    for (size_t half = 0; half < batch.halves; ++half) {
      StoreWords<32>(batch, half, [&](size_t i) HWY_ATTR {
        return PairHighWords(results_[half][slot(2 * i)], results_[half][slot(2 * i + 1)]);
      });
    }
  }

  HWY_NOINLINE void StoreFixedPoint(const Batch& batch) const {
    const int position = tables_.estimates ? 16 : 0;
    for (size_t half = 0; half < batch.halves; ++half) {
      StoreWords<64>(batch, half, [&](size_t i) HWY_ATTR {
        return hn::ShiftRightSame(results_[half][kSlotOf[i]], position);
      });
    }
  }

  HWY_NOINLINE void StoreErrorFree(const Batch& batch) {
    if (settings_.bits <= 8) Broaden(narrow_y_, broad_y_);
    const int fraction_bits = 16 - settings_.Excess();
    for (size_t half = 0; half < batch.halves; ++half) {
      StoreWords<64 * 4>(batch, half, [&](size_t i) HWY_ATTR {
        const Part part = kPartsOf[kSlotOf[i / 4]][i % 4];
        return hn::ShiftRightSame(broad_y_.Get(half, part.slot), fraction_bits) *
               hn::Set(D32(), part.factor);
      });
    }
  }

  // A load waits for an earlier store at a multiple of 4 KiB from it. The gaps put the stores of
  // each stage behind its loads, in that count.
  Results results_;
  [[maybe_unused]] V16 first_gap_[16];
  Narrow narrow_y_;
  [[maybe_unused]] V16 second_gap_[8];
  Narrow rows_;
  Broad broad_forms_, broad_y_;
  const Tables& tables_;
  const Settings& settings_;
  Fallbacks fallbacks_;
  uint64_t last_zeros_ = 0;  // the sets whose results the last batch left clear
  bool screen_rests_ = false;
};

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
