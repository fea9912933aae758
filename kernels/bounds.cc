#include "kernels/bounds.h"

#include "kernels/analysis.h"

namespace exactdct {

constinit const Bounds kBounds = analysis::kDerivedBounds;

}  // namespace exactdct
