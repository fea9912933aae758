#include "kernels/proof/bounds.h"

#include "kernels/proof/analysis.h"

namespace exactdct {

constinit const Bounds kBounds = analysis::kDerivedBounds;

}  // namespace exactdct
