// The functions of exactdct.h that make and describe plans.
#include <cstdlib>
#include <cstring>

#include "exactdct.h"
#include "runtime/library/messages.h"
#include "runtime/library/plan.h"

namespace exactdct {
namespace {

exactdct_status CreatePlan(Output output, const uint16_t* divisors, const uint8_t* fraction_bits,
                           const exactdct_options* given, exactdct_plan** result) {
  if (result == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_options options;
  if (const exactdct_status status = ReadOptions(given, &options)) return status;
  auto* plan = static_cast<exactdct_plan*>(std::malloc(sizeof(exactdct_plan)));
  if (plan == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  if (const exactdct_status status = InitPlan(output, divisors, fraction_bits, options, plan)) {
    std::free(plan);
    return status;
  }
  *result = plan;
  return EXACTDCT_OK;
}

}  // namespace
}  // namespace exactdct

using exactdct::Output;

const char* exactdct_status_message(exactdct_status status) {
  return exactdct::StatusMessage(status);
}

const char* exactdct_version() { return EXACTDCT_VERSION; }

exactdct_status exactdct_init_options(exactdct_options* options, size_t size) {
  if (options == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  if (!exactdct::IsOptionsSize(size)) return EXACTDCT_ERROR_OPTIONS_SIZE;
  exactdct_options defaults = exactdct_default_options();
  defaults.size = size;
  std::memcpy(options, &defaults, size);
  return EXACTDCT_OK;
}

exactdct_status exactdct_plan_quantised(const uint16_t divisors[64],
                                        const exactdct_options* options, exactdct_plan** plan) {
  if (divisors == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  return exactdct::CreatePlan(Output::kQuantised, divisors, nullptr, options, plan);
}

exactdct_status exactdct_plan_zigzag(const uint16_t divisors[64], const exactdct_options* options,
                                     exactdct_plan** plan) {
  if (divisors == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  return exactdct::CreatePlan(Output::kZigzag, divisors, nullptr, options, plan);
}

exactdct_status exactdct_plan_fixed_point(const uint8_t fraction_bits[64],
                                          const exactdct_options* options, exactdct_plan** plan) {
  if (fraction_bits == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  return exactdct::CreatePlan(Output::kFixedPoint, nullptr, fraction_bits, options, plan);
}

exactdct_status exactdct_plan_truncated(const uint8_t fraction_bits[64],
                                        const exactdct_options* options, exactdct_plan** plan) {
  if (fraction_bits == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  return exactdct::CreatePlan(Output::kTruncated, nullptr, fraction_bits, options, plan);
}

exactdct_status exactdct_plan_error_free(const exactdct_options* options, exactdct_plan** plan) {
  return exactdct::CreatePlan(Output::kErrorFree, nullptr, nullptr, options, plan);
}

void exactdct_plan_destroy(exactdct_plan* plan) { std::free(plan); }

const char* exactdct_target(const exactdct_plan* plan) {
  const exactdct::Kernel* kernel = plan != nullptr ? plan->kernel : exactdct::ChooseKernel(nullptr);
  return kernel != nullptr ? exactdct::TargetName(kernel->target) : "none";
}
