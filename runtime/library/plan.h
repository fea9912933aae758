// Plans: the checked form of a caller's tables and options.
#ifndef EXACTDCT_RUNTIME_LIBRARY_PLAN_H_
#define EXACTDCT_RUNTIME_LIBRARY_PLAN_H_

#include <cstddef>
#include <cstdint>

#include "exactdct.h"
#include "kernels/pipeline/kernel.h"
#include "kernels/rounding/tables.h"

struct exactdct_plan {
  const exactdct::Kernel* kernel;
  exactdct::Tables tables;
};

namespace exactdct {

// Whether some release's exactdct_options has this size.
bool IsOptionsSize(size_t size);

// Copies a caller's options, with defaults for the fields that they lack, or for a null pointer.
exactdct_status ReadOptions(const exactdct_options* given, exactdct_options* options);

// Fills `plan` if all is valid. `divisors` and `fraction_bits` may be null, for all ones and zeros.
exactdct_status InitPlan(Output output, const uint16_t* divisors, const uint8_t* fraction_bits,
                         const exactdct_options& options, exactdct_plan* plan);

// The kernel for a cap's name, or for $EXACTDCT_TARGET if that is null. Null for an unknown name.
const Kernel* ChooseKernel(const char* cap);

// What callers are told, which is "avx512" for both kinds of AVX-512. kTargetNames has the caps.
const char* TargetName(Target target);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBRARY_PLAN_H_
