// A plane with its divisors, and the ways to transform it.
#ifndef EXACTDCT_BENCH_SPEED_ROWS_PLANE_H_
#define EXACTDCT_BENCH_SPEED_ROWS_PLANE_H_

#include <memory>

#include "bench/speed/row.h"
#include "bench/speed/rows/inputs.h"
#include "tests/support/expected.h"

namespace bench {

class Plane {
 public:
  // The width and height are multiples of 8.
  Plane(Picture picture, const support::Divisors& divisors, int bits = 8);

  // Through forward_DCT on whole rows.
  Contender Libjpeg(J_DCT_METHOD method, bool simd = true);
  Contender Hooked(const exactdct_options& options);

  // Through libjpeg's single pass, with an entropy coder that only looks at each block.
  Contender SinglePass(const std::optional<exactdct_options>& options);

  // Through exactdct_transform_plane.
  Contender Library(const exactdct_options& options, int threads);

  // These two neither quantise nor give our coefficients.
  Contender WideningCopy();
  Contender Ffmpeg();

 private:
  std::shared_ptr<support::Compressor> Start(J_DCT_METHOD method) const;
  std::function<void()> RowByRow(const std::shared_ptr<support::Compressor>& cinfo);
  Contender Scored(std::function<void()> run);
  Contender Verified(std::function<void()> run, const exactdct_options& options);

  Picture picture_;
  support::Divisors divisors_;
  support::Bytes samples_;
  std::vector<JSAMPROW> rows_;
  size_t blocks_;
  std::unique_ptr<int16_t[], void (*)(void*)> out_;
  support::Values expected_;  // from the reference, when first needed
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROWS_PLANE_H_
