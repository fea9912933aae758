// Flaws of the rounding path. Each definition here wraps the product's, which the build renames.
#include <algorithm>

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

static void SpoilDeadZone(Tables* tables) {
  if (HasFlaw("dead_zone_for_dc")) tables->small_limit[0] = 1 / tables->scale[0];
  for (size_t slot = 1; slot < 64; ++slot) {
    if (HasFlaw("early_change_of_scale")) tables->small_limit[slot] *= 0.62F;
    if (HasFlaw("late_change_of_scale")) tables->small_limit[slot] *= 1.51F;
    if (HasFlaw("wide_dead_zone")) tables->small_scale[slot] *= 0.9999F;
  }
  if (HasFlaw("screen_without_dead_zone")) {
    Settings settings = tables->settings;
    settings.dead_zone = false;
    Tables plain = {};
    SoundMakeTables(settings, &plain);
    tables->zero_limit = plain.zero_limit;
  }
}

void MakeTables(const Settings& settings, Tables* tables) {
  SoundMakeTables(settings, tables);
  if (settings.dead_zone) SpoilDeadZone(tables);
  if (!tables->estimates) return;
  for (size_t slot = kRationals.end; slot < 64; ++slot) {
    int32_t& window = tables->window[slot];
    const int32_t margin = window / 2;
    const int32_t cut = HasFlaw("zero_bounds")    ? margin - 3
                        : HasFlaw("half_margin")  ? margin / 2
                        : HasFlaw("short_margin") ? 1
                                                  : 0;
    tables->bias[slot] -= static_cast<float>(cut);
    window -= HasFlaw("one_sided_window") ? margin : 2 * cut;
    if (HasFlaw("leaders_window")) tables->set_window[slot] = window;
  }
  for (size_t slot = kFirstQuad; slot < 64 && tables->screened != 0; ++slot) {
    const double error = kBounds.coarse.error[slot] / kBounds.coarse.scale[slot];
    if (HasFlaw("screen_without_error")) tables->zero_limit[slot] += 0x10001 * unsigned(error);
    if (HasFlaw("long_zero_limit")) tables->zero_limit[slot] += 0x10001;
  }
  if (HasFlaw("rationals_without_quarter")) std::fill_n(tables->bias.begin(), kRationals.end, 0.5F);
}

int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift) {
  if (HasFlaw("decision_in_halves") && shift == kDeadZoneBits) {
    return SoundCompareExactly(coefficient, y, numerator >> (shift - 1), 1);
  }
  if (!HasFlaw("double_decision")) return SoundCompareExactly(coefficient, y, numerator, shift);
  const double f = ToDouble(InCosines(y)) / ToDouble(AraiScale(coefficient));
  const double boundary = static_cast<double>(numerator) / (1 << shift);
  return f < boundary ? -1 : f > boundary ? 1 : 0;
}

}  // namespace exactdct
