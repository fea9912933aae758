// Stands in for kernels/rounding/decide.cc, deciding with a double.
#include "kernels/proof/cosines.h"
#include "kernels/rounding/decide.h"

namespace exactdct {

int CompareExactly(size_t coefficient, const std::array<int64_t, 4>& y, int64_t numerator,
                   int shift) {
  const double f = ToDouble(InCosines(y)) / ToDouble(AraiScale(coefficient));
  const double boundary = static_cast<double>(numerator) / (1 << shift);
  return f < boundary ? -1 : f > boundary ? 1 : 0;
}

}  // namespace exactdct
