#include "kernels/proof/bounds.h"

#include "kernels/proof/analysis.h"
#include "kernels/proof/identity.h"

namespace exactdct {

constinit const Bounds kBounds = analysis::kDerivedBounds;

}  // namespace exactdct
