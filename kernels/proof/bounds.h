// What is proved about each estimate, for 8-bit samples. Deeper samples scale it (tables.h).
#ifndef EXACTDCT_KERNELS_PROOF_BOUNDS_H_
#define EXACTDCT_KERNELS_PROOF_BOUNDS_H_

#include <array>

namespace exactdct {

// The FRS output times `scale`, as the quantiser computes it, is within `error` of F.
struct EstimateBounds {
  std::array<double, 64> scale;
  std::array<double, 64> error;
};

struct Bounds {
  std::array<EstimateBounds, 2> by_slot;  // the batch kernel's, for each Estimator
  std::array<EstimateBounds, 2> by_lane;  // the row-parallel kernel's
  EstimateBounds coarse;                  // by slot
  std::array<double, 64> refined_error;   // of the second estimate, in doubles
};

extern const Bounds kBounds;

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_PROOF_BOUNDS_H_
