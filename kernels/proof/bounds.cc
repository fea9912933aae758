#include "kernels/proof/bounds.h"

#include "kernels/proof/identity.h"
#include "kernels/proof/separable.h"

namespace exactdct {

constinit const Bounds kBounds = analysis::kDerivedBounds;

}  // namespace exactdct
