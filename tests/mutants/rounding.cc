// Flaws of the rounding path. Each definition here wraps the product's, which the build renames.
#include <algorithm>
#include <cstdlib>

#include "kernels/proof/bounds.h"
#include "kernels/rounding/decide.h"
#include "kernels/rounding/tables.h"
#include "kernels/transform/cosines.h"
#include "kernels/transform/sets.h"
#include "tests/mutants/mutant.h"

namespace exactdct {

extern const Bounds kSoundBounds;
decltype(MakeTables) SoundMakeTables;
decltype(CompareExactly) SoundCompareExactly;

const Bounds kBounds = [] {
  Bounds bounds = kSoundBounds;
  if (HasFlaw("zero_refined_bounds")) bounds.refined_error = {};
  return bounds;
}();

// $BY_LANE aims a flaw of the first estimate at the row-parallel kernel, and not the batch kernel.
static const bool kByLane = std::getenv("BY_LANE") != nullptr;

static void SpoilDeadZone(EstimateTables& tables) {
  if (HasFlaw("dead_zone_for_dc")) {
    tables.small_limit[0] = (kByLane ? 0x1p16F : 1) / tables.scale[0];
  }
  for (size_t i = 1; i < 64; ++i) {
    if (HasFlaw("early_change_of_scale")) tables.small_limit[i] *= 0.62F;
    if (HasFlaw("late_change_of_scale")) tables.small_limit[i] *= 1.51F;
    if (HasFlaw("wide_dead_zone")) tables.small_scale[i] *= 0.9999F;
  }
}

static void SpoilMargins(EstimateTables& tables) {
  for (size_t i = kByLane ? 0 : kRationals.end; i < 64; ++i) {
    const int32_t margin = tables.window[i] / 2;
    const int32_t cut = HasFlaw("zero_bounds")    ? margin - 3
                        : HasFlaw("half_margin")  ? margin / 2
                        : HasFlaw("short_margin") ? 1
                                                  : 0;
    tables.bias[i] -= static_cast<float>(cut);
    tables.window[i] -= HasFlaw("one_sided_window") ? margin : 2 * cut;
  }
}

void MakeTables(const Settings& settings, Tables* tables) {
  SoundMakeTables(settings, tables);
  if (!tables->estimates) return;
  EstimateTables& aimed_at = kByLane ? tables->by_lane : tables->by_slot;
  if (settings.dead_zone) SpoilDeadZone(aimed_at);
  SpoilMargins(aimed_at);
  if (HasFlaw("leaders_window")) {
    if (kByLane) {
      std::copy_n(aimed_at.window.begin(), 16, tables->quadrant_window.begin());
    } else {
      tables->set_window = aimed_at.window;
    }
  }
  if (HasFlaw("screen_without_dead_zone") && settings.dead_zone) {
    Settings without = settings;
    without.dead_zone = false;
    Tables plain = {};
    SoundMakeTables(without, &plain);
    tables->zero_limit = plain.zero_limit;
  }
  for (float& quarter : tables->quarters) {
    quarter *= HasFlaw("long_nudge") ? 5.0F : HasFlaw("nudge_downward") ? -1.0F : 1.0F;
  }
  for (size_t slot = kFirstQuad; slot < 64 && tables->screened != 0; ++slot) {
    const double error = kBounds.coarse.error[slot] / kBounds.coarse.scale[slot];
    if (HasFlaw("screen_without_error")) tables->zero_limit[slot] += 0x10001 * unsigned(error);
    if (HasFlaw("long_zero_limit")) tables->zero_limit[slot] += 0x10001;
  }
  if (HasFlaw("rationals_without_quarter")) {
    std::fill_n(tables->by_slot.bias.begin(), kRationals.end, 0.5F);
  }
}

int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift) {
  if (HasFlaw("decision_in_halves") && shift == kDeadZoneBits) {
    return SoundCompareExactly(coefficient, y, numerator >> (shift - 1), 1);
  }
  // Only the row-parallel kernel brings true ties this far.
  if (HasFlaw("ties_upward")) return SoundCompareExactly(coefficient, y, numerator, shift) | 1;
  if (!HasFlaw("double_decision")) return SoundCompareExactly(coefficient, y, numerator, shift);
  const double f = ToDouble(InCosines(y)) / ToDouble(AraiScale(coefficient));
  const double boundary = static_cast<double>(numerator) / (1 << shift);
  return f < boundary ? -1 : f > boundary ? 1 : 0;
}

}  // namespace exactdct
