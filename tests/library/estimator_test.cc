// The estimator changes no result, so which one a plan got can only be seen from inside.
#include <gtest/gtest.h>

#include <cstdlib>

#include "runtime/library/plan.h"
#include "tests/support/plan.h"

namespace exactdct {
namespace {

Estimator Chosen(const char* variable, int option) {
  setenv("EXACTDCT_ESTIMATOR", variable, 1);
  exactdct_options options = exactdct_default_options();
  options.estimator = option;
  return support::Plan(support::QualityDivisors(75), options).get()->tables.settings.estimator;
}

TEST(Environment, ChoosesTheEstimatorUnlessTheOptionsDo) {
  EXPECT_EQ(Chosen("", EXACTDCT_ESTIMATOR_DEFAULT), Estimator::kShiftAdd);
  EXPECT_EQ(Chosen("shift-add", EXACTDCT_ESTIMATOR_DEFAULT), Estimator::kShiftAdd);
  EXPECT_EQ(Chosen("multiply", EXACTDCT_ESTIMATOR_DEFAULT), Estimator::kMultiply);
  EXPECT_EQ(Chosen("multiply", EXACTDCT_ESTIMATOR_SHIFT_ADD), Estimator::kShiftAdd);
  EXPECT_EQ(Chosen("", EXACTDCT_ESTIMATOR_MULTIPLY), Estimator::kMultiply);
  EXPECT_THROW(Chosen("divide", EXACTDCT_ESTIMATOR_DEFAULT), std::runtime_error);
  unsetenv("EXACTDCT_ESTIMATOR");
}

}  // namespace
}  // namespace exactdct
