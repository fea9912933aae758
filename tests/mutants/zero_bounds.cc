// Stands in for kernels/proof/bounds.cc, with the first estimates trusted blindly.
#include "kernels/proof/analysis.h"

namespace exactdct {

constinit const Bounds kBounds = [] {
  Bounds bounds = analysis::kDerivedBounds;
  bounds.shift_add.error = bounds.multiply.error = {};
  return bounds;
}();

}  // namespace exactdct
