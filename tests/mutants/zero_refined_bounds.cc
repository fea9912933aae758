// Stands in for kernels/proof/bounds.cc, with the second estimate trusted blindly.
#include "kernels/proof/analysis.h"

namespace exactdct {

constinit const Bounds kBounds = {
    analysis::kDerivedBounds.shift_add, analysis::kDerivedBounds.multiply, {}};

}  // namespace exactdct
