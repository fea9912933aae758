#include "runtime/library/plan.h"

#include <strings.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace exactdct {
namespace {

static_assert(static_cast<int>(Sample::kS16) == EXACTDCT_SAMPLE_S16);
static_assert(static_cast<int>(Frs::kExpansion12) == EXACTDCT_FRS_EF12);

bool IsUnset(const char* value) { return value == nullptr || *value == '\0'; }

bool ChooseEstimator(int option, Estimator* estimator) {
  if (option == EXACTDCT_ESTIMATOR_DEFAULT) {
    const char* name = std::getenv("EXACTDCT_ESTIMATOR");
    if (IsUnset(name) || strcasecmp(name, "shift-add") == 0) {
      option = EXACTDCT_ESTIMATOR_SHIFT_ADD;
    } else if (strcasecmp(name, "multiply") == 0) {
      option = EXACTDCT_ESTIMATOR_MULTIPLY;
    }
  }
  *estimator = option == EXACTDCT_ESTIMATOR_MULTIPLY ? Estimator::kMultiply : Estimator::kShiftAdd;
  return option == EXACTDCT_ESTIMATOR_SHIFT_ADD || option == EXACTDCT_ESTIMATOR_MULTIPLY;
}

template <class T>
bool AllWithin(const T* table, int least, int most) {
  return std::all_of(table, table + 64, [&](int entry) { return entry >= least && entry <= most; });
}

bool IsSampleFormat(int type, int bits) {
  return type >= EXACTDCT_SAMPLE_U8 && type <= EXACTDCT_SAMPLE_S16 && bits >= 4 &&
         bits <= (type == EXACTDCT_SAMPLE_U8 ? 8 : 12);
}

}  // namespace

const char* TargetName(Target target) {
  return kTargetNames[static_cast<size_t>(target == Target::kAvx512Bw ? Target::kAvx512 : target)];
}

const Kernel* ChooseKernel(const char* cap) {
  if (cap == nullptr) cap = std::getenv("EXACTDCT_TARGET");
  if (IsUnset(cap)) return &BestKernel(Target::kAvx512);
  for (size_t i = 0; i < kTargetNames.size(); ++i) {
    if (strcasecmp(cap, kTargetNames[i]) == 0) return &BestKernel(static_cast<Target>(i));
  }
  return nullptr;
}

// A new field must start where the last release's struct ends, tail padding included: in that
// padding it would leave the size as it was, and be read from bytes that old callers never set.
// With 64-bit pointers `dead_zone` leaves four such bytes, so the next field must skip them.
bool IsOptionsSize(size_t size) {
  constexpr size_t kSizeUntil02 = offsetof(exactdct_options, dead_zone);
  static_assert(kSizeUntil02 % alignof(exactdct_options) == 0, "a field lies in old tail padding");
  return size == kSizeUntil02 || size == sizeof(exactdct_options);
}

exactdct_status ReadOptions(const exactdct_options* given, exactdct_options* options) {
  *options = exactdct_default_options();
  if (given == nullptr) return EXACTDCT_OK;
  if (!IsOptionsSize(given->size)) return EXACTDCT_ERROR_OPTIONS_SIZE;
  std::memcpy(options, given, given->size);
  options->size = sizeof(exactdct_options);
  return EXACTDCT_OK;
}

exactdct_status InitPlan(Output output, const uint16_t* divisors, const uint8_t* fraction_bits,
                         const exactdct_options& options, exactdct_plan* plan) {
  Settings settings;
  settings.divisor.fill(1);
  settings.fraction_bits.fill(0);
  if (divisors != nullptr) std::memcpy(&settings.divisor, divisors, sizeof(settings.divisor));
  if (fraction_bits != nullptr) std::copy_n(fraction_bits, 64, settings.fraction_bits.begin());
  if (!AllWithin(settings.divisor.data(), 1, 65535)) return EXACTDCT_ERROR_ZERO_DIVISOR;
  if (!AllWithin(settings.fraction_bits.data(), 0, 15)) return EXACTDCT_ERROR_FRACTION_BITS;
  if (!AllWithin(options.frs, 0, EXACTDCT_FRS_EF12)) return EXACTDCT_ERROR_FRS;
  if (!IsSampleFormat(options.sample_type, options.sample_bits)) {
    return EXACTDCT_ERROR_SAMPLE_FORMAT;
  }
  if (!ChooseEstimator(options.estimator, &settings.estimator)) return EXACTDCT_ERROR_ESTIMATOR;
  const Kernel* kernel = ChooseKernel(options.target);
  if (kernel == nullptr) return EXACTDCT_ERROR_TARGET;

  settings.sample = static_cast<Sample>(options.sample_type);
  settings.bits = options.sample_bits;
  settings.output = output;
  settings.dead_zone = options.dead_zone != 0 && settings.Quantises();
  std::memcpy(&settings.frs, options.frs, sizeof(settings.frs));
  plan->kernel = kernel;
  MakeTables(settings, &plan->tables);
  return EXACTDCT_OK;
}

}  // namespace exactdct
