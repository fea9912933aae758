// Measurements of one quantity, and how well they fix its median.
#ifndef EXACTDCT_BENCH_SPEED_REPORT_SAMPLE_H_
#define EXACTDCT_BENCH_SPEED_REPORT_SAMPLE_H_

#include <algorithm>
#include <cmath>
#include <vector>

namespace bench {

class Sample {
 public:
  void Add(double value) { sorted_.insert(std::ranges::upper_bound(sorted_, value), value); }

  double Median() const {
    return (sorted_[(sorted_.size() - 1) / 2] + sorted_[sorted_.size() / 2]) / 2;
  }

  // The interquartile range, as a share of the median.
  double Spread() const { return RangeWithout((sorted_.size() - 1) / 4); }

  // Whether the median's 95 % confidence interval is wider than a tenth of it. The count of values
  // below the true median is binomial, with a deviation of sqrt(n) / 2, so 0.98 sqrt(n) ranks on
  // either side cover it. Fewer than six values have no such interval.
  bool IsNoisy() const {
    const auto count = static_cast<double>(sorted_.size());
    const double outside = std::max(0.0, (count - 1) / 2 - 0.98 * std::sqrt(count));
    return count < 6 || RangeWithout(static_cast<size_t>(outside)) > 0.1;
  }

 private:
  double RangeWithout(size_t at_each_end) const {
    return (sorted_[sorted_.size() - 1 - at_each_end] - sorted_[at_each_end]) / Median();
  }

  std::vector<double> sorted_;
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_REPORT_SAMPLE_H_
