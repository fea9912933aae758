// The exact decision against MPFR, closer to a boundary than any known block comes.
#include "kernels/rounding/decide.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/oracle/real.h"

namespace exactdct {
namespace {

using oracle::Real;
using oracle::SetTwoCos;
using Point = std::array<int64_t, 5>;  // Ya, Yb, Yc, Yd and the numerator

// F - numerator / 2^16, for one coefficient.
class Gap {
 public:
  explicit Gap(size_t coefficient) {
    SetTwoCos(sum_, 2);
    SetTwoCos(term_, 6);
    mpfr_set_si(weights_[0], 1, MPFR_RNDN);
    mpfr_add(weights_[1], sum_, term_, MPFR_RNDN);
    mpfr_sub(weights_[2], sum_, term_, MPFR_RNDN);
    mpfr_mul(weights_[3], weights_[1], weights_[2], MPFR_RNDN);
    for (const size_t n : {coefficient / 8, coefficient % 8}) {
      SetTwoCos(term_, n == 0 ? 4 : n);
      mpfr_mul_si(term_, term_, 8, MPFR_RNDN);
      for (size_t i = 0; i < 4; ++i) mpfr_div(weights_[i], weights_[i], term_, MPFR_RNDN);
    }
    mpfr_set_d(weights_[4], -0x1p-16, MPFR_RNDN);
  }

  double operator()(const Point& point) {
    mpfr_set_zero(sum_, 1);
    for (size_t i = 0; i < point.size(); ++i) {
      mpfr_mul_si(term_, weights_[i], point[i], MPFR_RNDN);
      mpfr_add(sum_, sum_, term_, MPFR_RNDN);
    }
    return mpfr_get_d(sum_, MPFR_RNDN);
  }

 private:
  Real weights_[5], sum_, term_;
};

bool IsAllowed(const Point& point) {
  for (size_t i = 0; i < 4; ++i) {
    if (std::abs(point[i]) > 1 << 21) return false;
  }
  return std::abs(point[4]) <= int64_t{1} << 31;
}

// Euclid's algorithm on five numbers: take the second largest gap from the largest, while the
// points stay within CompareExactly's limits. Each new point is nearer to its boundary.
TEST(Decide, AgreesWithMpfrOnEverNearerTies) {
  double nearest = 1;
  int ties = 0;
  for (size_t coefficient = 0; coefficient < 64; ++coefficient) {
    Gap gap(coefficient);
    std::array<std::pair<double, Point>, 5> points = {};
    for (size_t i = 0; i < 5; ++i) {
      points[i].second[i] = i < 4 ? 1 : -1;
      points[i].first = gap(points[i].second);
    }
    for (bool tied = false; !tied;) {
      std::sort(points.begin(), points.end());
      auto& [distance, point] = points[4];
      const auto times = static_cast<int64_t>(distance / points[3].first * (1 - 0x1p-40));
      for (size_t i = 0; i < 5; ++i) point[i] -= std::max<int64_t>(times, 1) * points[3].second[i];
      if (!IsAllowed(point)) break;
      distance = gap(point);
      tied = std::abs(distance) < 0x1p-290;  // MPFR's own error
      for (const int sign : {1, -1}) {
        const std::array y = {sign * point[0], sign * point[1], sign * point[2], sign * point[3]};
        ASSERT_EQ(CompareExactly(coefficient, y, sign * point[4], 16), tied ? 0 : sign)
            << "wrong side: coefficient " << coefficient << ", gap " << distance;
      }
      if (!tied) nearest = std::min(nearest, distance);
      ties += tied ? 1 : 0;
    }
  }
  EXPECT_LT(nearest, 1e-22);
  EXPECT_GT(ties, 0);
}

}  // namespace
}  // namespace exactdct
